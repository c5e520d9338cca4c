#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

// Two convex compact sets are equal when their support functions are. That of ∂F(x) is F′(x; ·),
// which is taken from values of F alone and held against both the rule and the library's ∂F(x).

namespace {

template <class T>
void has_support(Check<T>& check, const Convex<T>& F, const Point<T>& x, const Point<T>& d,
                 const Number<T>& by_the_rule) {
  const Number<T> from_values = F.derivative(x, d);
  check.equal(by_the_rule, from_values);
  check.equal(F.support(x, d), from_values);
}

}  // namespace

OPTCHECK_MORE_CASES("subdiff.scaling") {
  const auto [space, x, f] = any_kink(given);
  const Scalar a = given.let("a", 4 * given.fraction("a"));
  const Vec d = given.let("d", given.vector("d", space.n));
  has_support(check, scaled(a, f), x, d, a * f.support(x, d));
}

OPTCHECK_CLAIM("subdiff.sum",
               {.title = "Moreau–Rockafellar: the subdifferential of a sum",
                .statement = R"($\partial (\sum_i a_i f_i)(x) = \sum_i a_i \, \partial f_i(x)$.)",
                .hypotheses = "The $f_i$ are convex and finite, so the relative interiors of their "
                              "domains meet; $a_i > 0$."}) {
  const Space<T> space = open_space(given, 5);
  const Vec x = space.point(given, "x");
  const Vec d = given.let("d", given.vector("d", space.n));
  std::vector<Convex<T>> terms;
  Scalar sum_of_supports = 0;
  for (int i = given.dimension("terms", 2, 3); i > 0; --i) {
    const std::string index = std::to_string(i);
    const Convex<T> f = kinked_function(given, space, "f" + index, x);
    const Scalar a = given.let("a" + index, given.scale("a" + index, -4, 4));
    terms.push_back(scaled(a, f));
    sum_of_supports += a * f.support(x, d);
  }
  has_support(check, sum(terms), x, d, sum_of_supports);
}

OPTCHECK_CLAIM(
    "subdiff.max",
    {.title = "Dubovitskii–Milyutin: the subdifferential of a maximum",
     .statement =
         R"($\partial (\max_i f_i)(x)$ is the convex hull of the $\partial f_i(x)$ for which $f_i(x)$ is the maximum.)",
     .hypotheses = "The $f_i$ are convex and finite."}) {
  const Space<T> space = open_space(given, 5);
  const Vec x = space.point(given, "x");
  const Vec d = given.let("d", given.vector("d", space.n));
  const Vec zero = Vec::zero(space.n);
  const Vec levels =
      space.slope * space.length * given.usually_ones("levels", given.dimension("terms", 2, 3));
  given.let("levels added to the fᵢ", levels);
  std::vector<Convex<T>> pieces;
  std::optional<Scalar> support_of_hull;
  for (int i = 0; i < levels.dimension(); ++i) {
    const Convex<T> f = kinked_function(given, space, "f" + std::to_string(i + 1), x);
    pieces.push_back(shifted_and_tilted(f, {zero, zero}, 0, levels[i]));
    if (levels[i] < max_norm(levels)) continue;
    const Scalar support = f.support(x, d);
    support_of_hull = max(support_of_hull.value_or(support), support);
  }
  has_support(check, maximum(pieces), x, d, support_of_hull.value());
}

OPTCHECK_CLAIM(
    "subdiff.affine",
    {.title = "The subdifferential after an affine map",
     .statement = R"(The subdifferential of $x \mapsto f(Ax + b)$ is $A^\top \partial f(Ax + b)$.)",
     .hypotheses = "$f$ is convex and finite."}) {
  const Space<T> image = open_space(given, 5);
  const int columns = given.dimension("columns", 1, 5);
  const LinearMap<T> A(given.matrix("A", image.n, columns));
  given.describe([&] { return "A = " + text(A.value()); });
  const Vec b = image.point(given, "b");
  const Vec x = given.let("x", image.length * given.vector("x", columns));
  const Vec d = given.let("d", given.vector("d", columns));
  const Convex<T> f = kinked_function(given, image, "f", A * x + b);
  const Vec g = A.transposed() * f.extreme(A * x + b, A * d);
  has_support(check, composed(f, A, b), x, d, dot(g, d));
}

}  // namespace optcheck::theorems
