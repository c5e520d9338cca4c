#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subdiff.implies-convex",
    {.title = "Subgradients imply convexity",
     .statement =
         R"(If $\partial f(z) \ne \emptyset$ at $z = \lambda x + (1 - \lambda) y$, then $f(z) \le \lambda f(x) + (1 - \lambda) f(y)$. Where that fails, $z$ has no subgradient.)",
     .hypotheses = R"($0 \le \lambda \le 1$.)",
     .kind = Kind::iff}) {
  const Space<T> space = open_space(given, 5);
  const Vec z = space.point(given, "z");
  const Scalar lambda = given.let("λ", given.fraction("lambda"));
  const Vec d = space.length * given.vector("x - y", space.n);
  const Vec x = given.let("x", z + (1 - lambda) * d);
  const Vec y = given.let("y", z - lambda * d);
  if (given.choice("f is", {"convex", "not convex"}) == "convex") {
    check.side("a subgradient exists");
    const Convex<T> f = kinked_function(given, space, "f", z);
    const Vec g = f.subgradient(given, "g", z);
    check.step("the subgradient inequality at x").at_least(f(x) - f(z), dot(g, x - z));
    check.step("the subgradient inequality at y").at_least(f(y) - f(z), dot(g, y - z));
    check.at_most(f(z), lambda * f(x) + (1 - lambda) * f(y));
  } else {
    const Smooth<T> f = nonconvex_function(given, space);
    given.assume(clearly_less(lambda * f(x) + (1 - lambda) * f(y), f(z)));
    check.side("Jensen's inequality fails");
    const Vec g = given.let("g", f.gradient(z) + space.slope * given.vector("g", space.n));
    check.below(min(f(x) - dot(g, x - z), f(y) - dot(g, y - z)), f(z));
  }
}

OPTCHECK_MORE_CASES("subdiff.strong-convexity") {
  const auto [space, x, h] = any_kink(given);
  const Vec zero = Vec::zero(space.n);
  const Scalar mu = given.let("μ", given.scale("mu") * space.curvature());
  const Convex<T> f = shifted_and_tilted(h, {zero, zero}, mu, 0);
  given.describe([] { return "and then f gains the term μ‖x‖²/2"; });
  const Vec g = f.subgradient(given, "g", x);
  const Vec y = point_near(given, space, "y", x);
  const Scalar lambda = given.let("λ", 1 - given.positive_fraction("1 - lambda"));
  const Vec z = between(y, x, lambda);
  const Scalar bend = mu / 2 * squared_distance(x, y);

  check.step("strong convexity at z = λx + (1 − λ)y")
      .at_most(f(z), lambda * f(x) + (1 - lambda) * f(y) - lambda * (1 - lambda) * bend);
  check.step("the subgradient inequality at z").at_least(f(z), f(x) - (1 - lambda) * dot(g, x - y));
  check.step("both, divided by 1 − λ").at_most(f(x), f(y) + dot(g, x - y) - lambda * bend);
  check.at_most(bend, f(y) - f(x) - dot(g, y - x));
}

}  // namespace optcheck::theorems
