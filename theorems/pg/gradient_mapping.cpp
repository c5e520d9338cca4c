#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.mapping-zero",
    {.title = "The gradient mapping vanishes at the minimisers",
     .statement = R"($G_\alpha(x) = 0$ if and only if $x$ minimises $\varphi$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)",
     .kind = Kind::iff}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  const auto G = [&](const Vec& x) { return (x - p.step(x, alpha)) / alpha; };
  check.side("a minimiser");
  check.equal(G(p.x_star), Vec::zero(p.space.n));
  if (clearly_less(0, p.gap(p.x0))) {
    check.side("not a minimiser");
    check.below(0, norm(G(p.x0)));
  }
}

OPTCHECK_CLAIM(
    "pg.local-minimum",
    {.title = "And at local minimisers of a non-convex problem",
     .statement = R"($G_\alpha(x) = 0$ at a local minimiser $x$ of $\varphi$.)",
     .hypotheses =
         R"($f$ is $L$-smooth and need not be convex; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = locally_minimised_problem(given);
  const Scalar alpha = short_step(given, p.L);
  check.equal((p.x_star - p.step(p.x_star, alpha)) / alpha, Vec::zero(p.space.n));
}

OPTCHECK_CLAIM(
    "pg.mapping-subgradient",
    {.title = "The gradient mapping holds a subgradient of r",
     .statement = R"($G_\alpha(x) - \nabla f(x) \in \partial r(x^+)$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  const Vec x_plus = p.step(p.x0, alpha);
  const Vec G = (p.x0 - x_plus) / alpha;
  is_subgradient(check, p.r, x_plus, G - p.f.gradient(p.x0), p.r.point_near("z", x_plus));
}

OPTCHECK_CLAIM(
    "erratum.pg-missing-step",
    {.title = "The subgradient is not divided by the step",
     .statement = R"($x - \alpha \nabla f(x) - x^+ \in \partial r(x^+)$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)",
     .expected = Verdict::refuted,
     .related = "pg.mapping-subgradient",
     .origin = "the Russian slides"}) {
  const auto p = composite_problem(given);
  const Scalar alpha = short_step(given, p.L);
  const Vec x_plus = p.step(p.x0, alpha);
  const Vec s = given.let("s = x0 − α∇f(x0) − x0⁺", p.x0 - alpha * p.f.gradient(p.x0) - x_plus);
  check.part("⟨s, z − x⁺⟩ ≤ r(z) − r(x⁺)");
  is_subgradient(check, p.r, x_plus, s, p.r.point_near("z", x_plus));
}

}  // namespace optcheck::theorems
