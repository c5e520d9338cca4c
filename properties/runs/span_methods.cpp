#include "properties/runs/span_methods.hpp"

namespace optcheck::properties {

namespace {

using optcheck::detail::dot;

template <class T>
class GradientAsSubgradient final : public SubgradientOracle<T> {
 public:
  explicit GradientAsSubgradient(Handle<SmoothFunction<T>> f)
      : SubgradientOracle<T>(f->name(), f->dimension()), f_(std::move(f)) {}

 private:
  Vector<T> subgradient_at(const Vector<T>& x) const override { return f_->gradient(x); }

  Handle<SmoothFunction<T>> f_;
};

template <class T>
class SpanMethods {
 public:
  SpanMethods(Given<T>& given, const SpanTarget<T>& target, int K)
      : given_(given),
        target_(target),
        f_(target.f.oracle),
        x0_(Vector<T>::Zero(target.x_star.dimension())),
        K_(K) {}

  Iterates<T> draw() {
    const std::string_view name = given_.choice(
        "method", {"subgradient", "nearest in the span", "lowest in the span", "gradient", "fista",
                   "fista-simple", "fista-strong", "mirror", "proximal point", "random"});
    given_.describe([&] { return "method: " + std::string(name); });
    if (name == "nearest in the span") return nearest();
    if (name == "lowest in the span")
      return target_.is_quadratic ? conjugate_gradients() : lowest();

    const T alpha = given_.let("α", given_.scale("step*L", -6, 2) / target_.f.L).value();
    const Implementation<T>& code = given_.code();
    if (name == "subgradient") {
      return code.subgradient_method(GradientAsSubgradient<T>(f_), x0_, step_rule(alpha), {});
    }
    if (name == "gradient") return code.proximal_gradient(f_, code.zero(), x0_, alpha);
    if (name == "fista") return code.fista(f_, code.zero(), x0_, 1 / alpha);
    if (name == "fista-simple") return code.fista_simple(f_, code.zero(), x0_, 1 / alpha);
    if (name == "fista-strong") {
      const T L = 1 / alpha;
      return code.fista_strong(f_, code.zero(), x0_, L,
                               L * given_.positive_fraction("method.mu/L").value());
    }
    if (name == "mirror") return code.mirror_descent(f_, code.euclidean_map({}), x0_, alpha);
    return name == "random" ? random(alpha) : proximal_point(alpha);
  }

 private:
  StepRule<T> step_rule(const T& alpha) {
    const Implementation<T>& code = given_.code();
    const std::string_view rule =
        given_.choice("method.steps", {"constant", "strongly convex", "diminishing", "optimal",
                                       "square summable", "constant length"});
    given_.describe([&] { return "steps: " + std::string(rule) + ", from α"; });
    if (rule == "constant") return code.constant_step(alpha);
    if (rule == "strongly convex") return code.strongly_convex_step(2 / alpha);
    if (rule == "diminishing") return code.diminishing_step(alpha, T(1));
    if (rule == "optimal") return code.optimal_constant_step(alpha, T(1), K_);
    if (rule == "square summable") return code.square_summable_step(alpha, T(3) / 4);
    const T slope = f_->gradient(x0_).norm();
    return code.constant_length_step(slope == 0 ? alpha : T(alpha * slope));
  }

  /// Any combination of the gradients so far.
  Iterates<T> random(const T& alpha) {
    return {x0_, [f = f_, weights = Matrix<T>(alpha * given_.matrix("method.weights", K_, K_)),
                  seen = std::vector<Vector<T>>()](int i, const Vector<T>& x) mutable {
              seen.push_back(f->gradient(x));
              Vector<T> next = Vector<T>::Zero(x.size());
              for (int j = 0; j <= i; ++j) next -= weights(i, j) * seen[j];
              return next;
            }};
  }

  /// Subgradient steps on f + ‖· − centre‖²/(2α); the centre moves after every few of them.
  Iterates<T> proximal_point(const T& alpha) {
    return {x0_,
            [f = f_, alpha, inner = given_.integer("method.inner steps", 1, 4), centre = x0_](
                int i, const Vector<T>& x) mutable -> Vector<T> {
              if (i % inner == 0) centre = x;
              return x - (alpha * f->gradient(x) + x - centre) / T(i % inner + 1);
            }};
  }

  /// The projection of x* on the span, by Gram–Schmidt.
  Iterates<T> nearest() const {
    return {x0_,
            [f = f_, x_star = target_.x_star.value(), basis = std::vector<Vector<T>>()](
                int /*i*/, const Vector<T>& x) mutable -> Vector<T> {
              Vector<T> g = f->gradient(x);
              const T before = dot(g, g);
              for (const Vector<T>& known : basis) g -= dot(known, g) * known;
              if (dot(g, g) <= epsilon<T>() * before) return x;
              const Vector<T>& fresh = basis.emplace_back(optcheck::detail::direction_of(g));
              return x + dot(fresh, x_star) * fresh;
            }};
  }

  /// For a maximum of coordinates, nothing is lower than 0 until the span holds x*.
  Iterates<T> lowest() const {
    return {x0_, [f = f_, explorer = nearest()](int /*i*/, const Vector<T>& x) mutable {
              explorer.advance();
              return f->value(explorer.current().x) < f->value(x) ? explorer.current().x : x;
            }};
  }

  /// On a quadratic these are the lowest points of the span.
  Iterates<T> conjugate_gradients() const {
    return {x0_,
            [f = f_, at_zero = f_->gradient(x0_), direction = x0_, previous = T(0)](
                int /*i*/, const Vector<T>& x) mutable -> Vector<T> {
              const Vector<T> g = f->gradient(x);
              const T squares = dot(g, g);
              if (squares <= epsilon<T>() * dot(at_zero, at_zero) * epsilon<T>()) return x;
              direction = (previous == 0 ? previous : T(squares / previous)) * direction - g;
              previous = squares;
              // The Hessian's product, read off a point about as far away as the minimiser.
              const T scale = x.norm() == 0 ? T(1) : T(x.norm() / direction.norm());
              const Vector<T> bent = (f->gradient(scale * direction) - at_zero) / scale;
              return x + T(squares / dot(direction, bent)) * direction;
            }};
  }

  Given<T>& given_;
  const SpanTarget<T>& target_;
  Handle<SmoothFunction<T>> f_;
  Vector<T> x0_;
  int K_;
};

}  // namespace

template <class T>
Run<T> span_method(Given<T>& given, const SpanTarget<T>& target, const Count<T>& K) {
  return run::iterates(given, SpanMethods<T>(given, target, K.index()).draw(), K,
                       target.x_star.rounding_scale());
}

template Run<double> span_method(Given<double>&, const SpanTarget<double>&, const Count<double>&);
template Run<Real> span_method(Given<Real>&, const SpanTarget<Real>&, const Count<Real>&);

}  // namespace optcheck::properties
