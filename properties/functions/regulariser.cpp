#include "properties/functions/regulariser.hpp"

#include "properties/claims/scenery.hpp"
#include "properties/functions/frames.hpp"
#include "properties/functions/operators.hpp"

namespace optcheck::properties {

template <class T>
Regulariser<T>::Regulariser(Given<T>& given, Multiples multiples, TermSizes<T> sizes, Draw draw)
    : oracle(multiples(T(1))),
      sizes(sizes),
      given_(&given),
      multiples_(std::move(multiples)),
      draw_(std::move(draw)) {}

template <class T>
Number<T> Regulariser<T>::operator()(const Point<T>& x) const {
  Number<T> value(oracle->value(x.value()), sizes.of_value(x));
  detail::sketch_function(*given_, "r", oracle);
  given_->note([&] { return "r(" + text(x) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> Regulariser<T>::prox(const Point<T>& v, const Number<T>& alpha) const {
  given_->note_dimension(v.dimension());
  Vector<T> value = oracle->prox(v.value(), alpha.value());
  const Size<T> size = 2 * v.rounding_scale() + detail::largest_magnitude(value) + sizes.length;
  Point<T> p(std::move(value), size);
  detail::sketch_function(*given_, "r", oracle);
  given_->note([&] { return "prox(" + text(v) + ", α = " + text(alpha) + ") = " + text(p); });
  return p;
}

template <class T>
Regulariser<T> Regulariser<T>::times(const Number<T>& a) const {
  Regulariser multiple(
      *given_, [multiples = multiples_, a](const T& b) { return multiples(a.value() * b); },
      sizes * a.magnitude(),
      [draw = draw_, a](const std::string& name) {
        const detail::LazyTangent<T> own = draw(name);
        return detail::LazyTangent<T>{own.x, [g = own.g, a] { return a * g(); }};
      });
  multiple.mu = a * mu;
  return multiple;
}

template <class T>
Point<T> Regulariser<T>::point(const std::string& name) const {
  return given_->let(name, draw_(name).x);
}

template <class T>
Point<T> Regulariser<T>::point_near(const std::string& name, const Point<T>& near) const {
  const Point<T> far = draw_(name).x;
  const Number<T> reach = given_->usually_one(name + ".reach");
  return given_->let(name, reach == 1 ? far : between(near, far, reach));
}

template <class T>
Tangent<T> Regulariser<T>::tangent(const std::string& name) const {
  const detail::LazyTangent<T> drawn = draw_(name);
  return {given_->let(name, drawn.x), drawn.g()};
}

namespace {

using detail::LazyTangent;

/// A regulariser that is finite everywhere. `subgradient(name, x)` draws an element of ∂r(x).
template <class T, class Subgradient>
Regulariser<T> finite_regulariser(Given<T>& given, const Space<T>& space,
                                  typename Regulariser<T>::Multiples multiples,
                                  const Number<T>& slope, const Number<T>& mu,
                                  const Subgradient& subgradient) {
  Regulariser<T> r(
      given, std::move(multiples), {0, slope.magnitude() * space.n, mu.magnitude() * space.n, 0},
      [&given, space, subgradient](const std::string& name) {
        const Point<T> x = space.length * given.vector(name, space.n);
        return LazyTangent<T>{x, [subgradient, name, x] { return subgradient(name, x); }};
      });
  r.mu = mu;
  return r;
}

/// a ↦ factory(aλ).
template <class T, class Factory>
auto multiples_of(const Factory& factory, const Number<T>& lambda) {
  return [&factory, lambda](const T& a) { return factory(T(a * lambda.value())); };
}

template <class T>
Regulariser<T> zero(Given<T>& given, const Space<T>& space) {
  given.describe([] { return "r(x) = 0"; });
  return finite_regulariser<T>(
      given, space, [&given](const T& /*a*/) { return given.code().zero(); }, 0, 0,
      [](const std::string& /*name*/, const Point<T>& x) { return Point<T>::zero(x.dimension()); });
}

template <class T>
Regulariser<T> l2(Given<T>& given, const Space<T>& space, const Number<T>& lambda) {
  given.describe([&] { return "r(x) = " + sum_text({multiple_text(lambda, "‖x‖₂")}); });
  return finite_regulariser<T>(
      given, space, multiples_of(given.code().l2_norm, lambda), lambda, 0,
      [&given, lambda](const std::string& name, const Point<T>& x) {
        return lambda * detail::l2_subgradient(x, given.vector(name + ".slope", x.dimension()));
      });
}

template <class T>
Regulariser<T> elastic_net(Given<T>& given, const Space<T>& space, const Number<T>& lambda1,
                           const Number<T>& lambda2) {
  given.describe([&] {
    return "r(x) = " + sum_text({multiple_text(lambda1, "‖x‖₁"), multiple_text(lambda2, "‖x‖²/2")});
  });
  return finite_regulariser<T>(
      given, space,
      [&given, lambda1, lambda2](const T& a) {
        return given.code().elastic_net(a * lambda1.value(), a * lambda2.value());
      },
      lambda1, lambda2,
      [&given, lambda1, lambda2](const std::string& name, const Point<T>& x) {
        return lambda1 * detail::l1_subgradient(given, name, x) + lambda2 * x;
      });
}

template <class T>
Regulariser<T> group_l2(Given<T>& given, const Space<T>& space, const Number<T>& lambda,
                        const std::vector<Index>& group_of) {
  Groups groups(space.n);
  for (Index i = 0; i < space.n; ++i) groups[group_of[i]].push_back(i);
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  given.describe([&] {
    std::string sum;
    for (const auto& group : groups) {
      sum += " + ‖x[";
      for (const Index i : group) sum += std::to_string(i) + (i == group.back() ? "]‖₂" : ", ");
    }
    return "r(x) = " + text(lambda) + "·(" + sum.substr(3) + ")";
  });
  return finite_regulariser<T>(
      given, space,
      [&given, lambda, groups](const T& a) {
        return given.code().group_l2_norm(a * lambda.value(), groups);
      },
      lambda, 0,
      [&given, lambda, groups](const std::string& name, const Point<T>& x) {
        Vector<T> g = given.vector(name + ".slope", x.dimension()).value();
        for (const auto& group : groups) {
          g(group) = detail::l2_subgradient(Point<T>::of(x.value()(group)), Point<T>::of(g(group)))
                         .value();
        }
        return lambda * Point<T>::of(g);
      });
}

/// A drawn divisor of n, and a proper one if n has any.
template <class T>
int rows_for(Given<T>& given, const std::string& name, int n) {
  std::vector<int> divisors;
  for (int rows = 2; rows < n; ++rows) {
    if (n % rows == 0) divisors.push_back(rows);
  }
  if (divisors.empty()) divisors = {1, n};
  return divisors[given.integer(name + ".shape", 0, static_cast<int>(divisors.size()) - 1)];
}

/// A norm on the first coordinates, and a box on the others.
template <class T>
Regulariser<T> blocks(Given<T>& given, const Space<T>& space, const std::string& name) {
  const int head = (space.n + 1) / 2;
  const int tail = space.n - head;
  Regulariser<T> first =
      regulariser_of_kind<T>(given, {head, space.length, space.slope}, "l2", name + ".head");
  if (tail == 0) return first;
  const auto second =
      regulariser_of_kind<T>(given, {tail, space.length, space.slope}, "box", name + ".tail");
  return block_sum(first, head, second, tail);
}

}  // namespace

template <class T>
Regulariser<T> l1_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda) {
  given.describe([&] { return "r(x) = " + sum_text({multiple_text(lambda, "‖x‖₁")}); });
  return finite_regulariser<T>(given, space, multiples_of(given.code().l1_norm, lambda), lambda, 0,
                               [&given, lambda](const std::string& name, const Point<T>& x) {
                                 return lambda * detail::l1_subgradient(given, name, x);
                               });
}

template <class T>
Regulariser<T> squared_regulariser(Given<T>& given, const Space<T>& space,
                                   const Number<T>& lambda) {
  given.describe([&] { return "r(x) = " + sum_text({multiple_text(lambda, "‖x‖²/2")}); });
  return finite_regulariser<T>(
      given, space, multiples_of(given.code().squared_l2_norm, lambda), 0, lambda,
      [lambda](const std::string& /*name*/, const Point<T>& x) { return lambda * x; });
}

template <class T>
Regulariser<T> max_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda) {
  given.describe([&] { return "r(x) = " + text(lambda) + "·max xᵢ"; });
  return finite_regulariser<T>(
      given, space, multiples_of(given.code().max_entry, lambda), lambda, 0,
      [&given, lambda](const std::string& name, const Point<T>& x) {
        Point<T> weights = given.fractions(name + ".weights", x.dimension());
        Index top = 0;
        const T largest = x.value().maxCoeff(&top);
        for (int i = 0; i < x.dimension(); ++i) {
          if (x.value()[i] < largest) weights.set(i, 0);
        }
        if (weights.nonzeros() == 0) weights.set(static_cast<int>(top), 1);
        return lambda * Point<T>::of(weights.value() / weights.value().sum());
      });
}

/// ∂‖X‖_* at U·diag(σ)·Vᵀ holds U·diag(s)·Vᵀ for every s ∈ ∂‖σ‖₁.
template <class T>
Regulariser<T> nuclear_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda,
                                   int rows) {
  const int columns = space.n / rows;
  given.describe([&] {
    return "r(X) = " + text(lambda) + "·‖X‖_*, for X of " + std::to_string(rows) + " x " +
           std::to_string(columns) + ", column by column";
  });
  return {given,
          [&given, lambda, rows, columns](const T& a) {
            return given.code().nuclear_norm(a * lambda.value(), rows, columns);
          },
          {0, lambda.magnitude() * space.n, 0, 0},
          [&given, space, lambda, rows, columns](const std::string& name) {
            const Frame<T> frame(given, name, rows, columns);
            const Point<T> sigma = space.length * given.vector(name, frame.rank());
            return LazyTangent<T>{
                frame.point(sigma), [&given, lambda, frame, name, sigma] {
                  return frame.point(lambda * detail::l1_subgradient(given, name, sigma));
                }};
          }};
}

template <class T>
Regulariser<T> indicator(Given<T>& given, const Space<T>& space, const Set<T>& set) {
  return {given,
          [&given, set = set.oracle](const T& /*a*/) { return given.code().indicator(set); },
          {0, 0, 0, set.extent},
          [&given, space, set](const std::string& name) {
            const LazyTangent<T> drawn = set.draw(name);
            return LazyTangent<T>{drawn.x, [&given, space, name, normal = drawn.g] {
                                    const Number<T> push = given.open_scale(name + ".push", -10, 6);
                                    return space.slope * push * normal();
                                  }};
          }};
}

template <class T>
Regulariser<T> block_sum(const Regulariser<T>& first, int n, const Regulariser<T>& second, int m) {
  first.given().describe([&] {
    return "and r is the sum of those two, on the first " + std::to_string(n) +
           " coordinates and on the other " + std::to_string(m);
  });
  return {
      first.given(),
      [first, n, second, m](const T& a) {
        const Number<T> factor = Number<T>::of(a);
        return first.given().code().block_sum(
            {{first.times(factor).oracle, n}, {second.times(factor).oracle, m}});
      },
      first.sizes + second.sizes,
      [first, second](const std::string& name) {
        const Tangent<T> head = first.tangent(name + ".head");
        const Tangent<T> tail = second.tangent(name + ".tail");
        return LazyTangent<T>{joined(head.x, tail.x), [g = joined(head.g, tail.g)] { return g; }};
      }};
}

template <class T>
Regulariser<T> regulariser_of_kind(Given<T>& given, const Space<T>& space, std::string_view kind,
                                   const std::string& name) {
  const auto weight = [&](const char* part) { return given.open_scale(name + part, -10, 6); };
  const auto lambda = [&] { return weight(".lambda") * space.slope; };
  const auto curvature = [&] { return weight(".curvature") * space.curvature(); };
  if (kind == "zero") return zero(given, space);
  if (kind == "l1") return l1_regulariser(given, space, lambda());
  if (kind == "squared l2") return squared_regulariser(given, space, curvature());
  if (kind == "l2") return l2(given, space, lambda());
  if (kind == "max") return max_regulariser(given, space, lambda());
  // Draws are sequenced, since compilers differ in the order of arguments and seeds must not.
  if (kind == "elastic net") {
    const Number<T> first = lambda();
    return elastic_net(given, space, first, curvature());
  }
  if (kind == "group l2") {
    const auto group_of = given.integers(name + ".groups", space.n, 0, space.n / 2);
    return group_l2(given, space, lambda(), group_of);
  }
  if (kind == "blocks") return blocks(given, space, name);
  if (kind == "nuclear") {
    const int rows = rows_for(given, name, space.n);
    return nuclear_regulariser(given, space, lambda(), rows);
  }
  if (auto registered = detail::registered_regulariser(given, space, kind, name))
    return *registered;
  given.describe([] { return "r(x) = 0 on C, and ∞ off it"; });
  return indicator(given, space, set_of_kind(given, space, kind, name == "r" ? "C" : name + ".C"));
}

template <class T>
Regulariser<T> any_regulariser(Given<T>& given, const Space<T>& space, const std::string& name) {
  return regulariser_of_kind(given, space, given.choice(name, detail::regulariser_kinds()), name);
}

#define OPTCHECK_INSTANTIATE(T)                                                                   \
  template class Regulariser<T>;                                                                  \
  template Regulariser<T> any_regulariser(Given<T>&, const Space<T>&, const std::string&);        \
  template Regulariser<T> regulariser_of_kind(Given<T>&, const Space<T>&, std::string_view,       \
                                              const std::string&);                                \
  template Regulariser<T> l1_regulariser(Given<T>&, const Space<T>&, const Number<T>&);           \
  template Regulariser<T> squared_regulariser(Given<T>&, const Space<T>&, const Number<T>&);      \
  template Regulariser<T> max_regulariser(Given<T>&, const Space<T>&, const Number<T>&);          \
  template Regulariser<T> nuclear_regulariser(Given<T>&, const Space<T>&, const Number<T>&, int); \
  template Regulariser<T> indicator(Given<T>&, const Space<T>&, const Set<T>&);                   \
  template Regulariser<T> block_sum(const Regulariser<T>&, int, const Regulariser<T>&, int);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
