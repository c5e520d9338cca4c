#include "theorems/prox/definition.hpp"

#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("prox.scaling") {
  const Space<T> space = any_space(given);
  const Regulariser<T> r = any_regulariser(given, space);
  const Scalar alpha = any_step(given, space.curvature());
  const Vec v = prox_input(given, space, r, alpha, "v");
  const Vec p = r.prox(v, alpha);
  check.equal(p, r.times(alpha).prox(v));
  beats(
      check, [&](const Vec& u) { return alpha * r(u); }, v, 1, p, r.point_near("z", p));
}

OPTCHECK_MORE_CASES("prox.characterisation") {
  const Space<T> space = unit_step_space(given);
  const Regulariser<T> r = any_regulariser(given, space);
  const auto [y, s] = r.tangent("y");
  const Vec z = r.point_near("z", y);
  if (given.choice("x - y is", {"a subgradient", "anything"}) == "a subgradient") {
    check.side("x − y ∈ ∂r(y)");
    const Vec x = given.let("x", y + s);
    check.equal(r.prox(x), y);
    is_subgradient(check, r, y, x - y, z);
  } else {
    const Vec x = space.point(given, "x");
    const Vec p = r.prox(x);
    is_subgradient(check, r, p, x - p, z);
    if (!clearly_less(0, squared_distance(p, y))) return;
    check.side("P(x) ≠ y");
    check.below(r(p) - r(y), dot(x - y, p - y));
  }
}

OPTCHECK_CLAIM(
    "erratum.prox-subgradient-of-f",
    {.title = "The subgradient is taken of f instead of r",
     .statement = R"($\langle g, z - y \rangle \le r(z) - r(y)$ for $g \in \partial f(y)$.)",
     .hypotheses = "$f$ is convex; $r$ is closed, proper and convex.",
     .expected = Verdict::refuted,
     .related = "prox.characterisation",
     .origin = "the Russian slides"}) {
  const Space<T> space = unit_step_space(given);
  const Regulariser<T> r = any_regulariser(given, space);
  const Vec y = r.tangent("y").x;
  const Vec z = r.point_near("z", y);
  is_subgradient(check, r, y, smooth_function(given, space).gradient(y), z);
}

}  // namespace optcheck::theorems
