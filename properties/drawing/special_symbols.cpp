#include "properties/drawing/special_symbols.hpp"

#include "properties/arithmetic/text.hpp"
#include "properties/drawing/reflection.hpp"
#include "properties/functions/regulariser.hpp"

namespace optcheck::properties::detail::thm {

namespace {

template <class T>
FactoredMatrix<T> any_matrix(Given<T>& given, Constants<T>& constants, const Symbol& matrix,
                             int n) {
  const std::string& name = matrix.name;
  const Number<T> M =
      matrix.traits.M ? constants.evaluate(*matrix.traits.M, 0) : given.scale(name + ".norm");
  given.assume(M >= 0);
  FactoredMatrix<T> drawn{given.vector(name + ".left", n).value(),
                          (M * given.usually_ones(name + ".sigma", n)).value(),
                          {}};
  const Point<T> signs = given.vector(name + ".signs", n);
  for (int i = 0; i < n; ++i) drawn.sigma[i] *= signs[i] < 0 ? -1 : 1;
  drawn.right = matrix.traits.is_symmetric ? drawn.left : given.vector(name + ".right", n).value();
  given.describe([&] {
    std::string rows;
    for (int i = 0; i < n; ++i)
      rows += (i == 0 ? "" : ", ") + text(drawn.times(Point<T>::basis(n, i), true));
    return name + " has the rows " + rows;
  });
  return drawn;
}

/// Its prox is Moreau's. With a step t, the prox of f at t·y nearly attains the supremum; for t of
/// 1/√epsilon it does to half the digits, as its size says.
template <class T>
Function<T> conjugate_of(Given<T>& given, const Function<T>& f, const Space<T>& space) {
  const auto half_the_digits = std::sqrt(roundoff<T>());
  const T t = 1 / (T(half_the_digits) * space.curvature().value());
  const Size<T> length = f.sizes.length + space.length.magnitude();
  const Size<T> slope = f.sizes.slope + f.sizes.curvature * length + space.slope.magnitude();
  Function<T> h{.sizes = {f.sizes.value + length * slope / half_the_digits,
                          length / half_the_digits, 0, length + slope}};
  h.value = [f, t, farthest = length / std::sqrt(half_the_digits)](const Vector<T>& y) -> T {
    const Vector<T> x = f.prox(Vector<T>(t * y), t);
    if (largest_magnitude(x) > farthest) return infinity<T>();
    return optcheck::detail::dot(x, y) - f.value(x);
  };
  h.prox = [prox = f.prox](const Vector<T>& v, const T& alpha) -> Vector<T> {
    return v - alpha * prox(Vector<T>(v / alpha), T(1 / alpha));
  };
  h.draw = [&given, space, prox = h.prox, slope](const std::string& name) {
    const Point<T> v = space.slope * given.vector(name, space.n);
    const Point<T> y(prox(v.value(), space.curvature().value()), v.rounding_scale() + slope);
    return LazyTangent<T>{y, [g = (v - y) / space.curvature()] { return g; }};
  };
  return h;
}

template <class T>
Function<T> mean_of(std::vector<Function<T>> functions) {
  const auto terms = std::make_shared<const std::vector<Function<T>>>(std::move(functions));
  const auto mean = [terms](const auto& ask) {
    auto total = ask(terms->front());
    for (const Function<T>& term : std::span(*terms).subspan(1)) total += ask(term);
    return decltype(total)(total / T(terms->size()));
  };
  Function<T> f{
      .value =
          [mean](const Vector<T>& x) { return mean([&](auto& term) { return term.value(x); }); },
      .slope =
          [mean](const Vector<T>& x) { return mean([&](auto& term) { return term.slope(x); }); },
      .hessian =
          [mean](const Vector<T>& x, const Vector<T>& v) {
            return mean([&](auto& term) { return term.hessian(x, v); });
          }};
  for (const Function<T>& term : *terms) {
    f.sizes = f.sizes + term.sizes;
    f.change_of_hessian += term.change_of_hessian;
  }
  return f;
}

/// The function that was drawn, tilted, is the first term. The others go through the same point,
/// and the tilts cancel, so x* stays the minimiser.
template <class T>
void make_mean_of_terms(Given<T>& given, Constants<T>& constants, Drawer<T>& drawer,
                        const Symbol& noise, Problem<T>& problem) {
  const Space<T>& space = *problem.space;
  const Function<T> first = *problem.functions[noise.within];
  const Point<T> origin = Point<T>::zero(space.n);
  const Point<T> x = problem.x_star.value_or(origin);
  const Point<T> slope(first.slope(x.value()), first.sizes.of_gradient(x));
  const Node count{Node::Op::symbol, Sort::number, {}, noise.count};
  std::vector<Function<T>> terms{first};
  Point<T> tilt = origin;
  while (constants.evaluate(count, 0) > terms.size()) {
    const int id = noise.terms[terms.size()];
    const Point<T> own =
        space.slope * given.vector(constants.theorem.symbols[id].name + ".tilt", space.n);
    terms.push_back(drawer.through(id, space, {x, slope + own}));
    tilt -= own;
  }
  terms[0] = first.placed({origin, tilt}, 0, 0);
  given.describe([&] {
    const std::string& f = constants.theorem.symbols[noise.within].name;
    return noise.name + "_1(x) = " + sum_text({f + "(x)", inner_text(tilt, "x")}) + "; and now " +
           f + " is the mean of the " + noise.name + "_i";
  });
  for (std::size_t i = 0; i < terms.size(); ++i) problem.functions[noise.terms[i]] = terms[i];
  problem.functions[noise.within] = mean_of(std::move(terms));
}

}  // namespace

template <class T>
Point<T> FactoredMatrix<T>::times(const Point<T>& x, bool is_transposed) const {
  const Size<T> size = 4 * sigma.size() * largest_magnitude(sigma) * x.rounding_scale();
  if (entries.size() > 0)
    return {is_transposed ? optcheck::detail::transpose_times<T>(entries, x.value())
                          : optcheck::detail::times<T>(entries, x.value()),
            size};
  const Vector<T> scaled =
      reflected_along(is_transposed ? left : right, x.value()).cwiseProduct(sigma);
  return {reflected_along(is_transposed ? right : left, scaled), size};
}

template <class T>
void draw_special_symbols(Given<T>& given, Constants<T>& constants, Drawer<T>& drawer,
                          Problem<T>& problem) {
  const Space<T>& space = *problem.space;
  for (int id = 0; id < std::ssize(constants.theorem.symbols); ++id) {
    using enum Symbol::Origin;
    const Symbol& symbol = constants.theorem.symbols[id];
    if (symbol.kind > Symbol::Kind::matrix || symbol.sequence >= 0 || symbol.origin == block)
      continue;
    if (symbol.kind == Symbol::Kind::matrix) {
      problem.matrices.emplace(id, any_matrix(given, constants, symbol, space.n));
    } else if (symbol.origin == Symbol::Origin::indicator) {
      problem.functions[id] =
          Function<T>::of(properties::indicator(given, space, *problem.sets[symbol.within]));
    } else if (symbol.origin == conjugate) {
      problem.functions[id] = conjugate_of(given, *problem.functions[symbol.within], space);
    } else if (symbol.origin == term) {
      make_mean_of_terms(given, constants, drawer, symbol, problem);
    } else if (symbol.is_sequence) {
      constants.settle(symbol.traits.G, id, space.slope);
      for (const int own : std::span(symbol.terms).first(most_drawn_terms))
        problem.functions[own] = drawer.unplanted(own, space);
    }
  }
}

template struct FactoredMatrix<double>;
template struct FactoredMatrix<Real>;
template void draw_special_symbols(Given<double>&, Constants<double>&, Drawer<double>&,
                                   Problem<double>&);
template void draw_special_symbols(Given<Real>&, Constants<Real>&, Drawer<Real>&, Problem<Real>&);

}  // namespace optcheck::properties::detail::thm
