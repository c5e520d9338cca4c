#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "erratum.pg-prox-of-f",
    {.title = "The prox is taken of f instead of r",
     .statement = R"($x^*$ is the prox of $\alpha f$ at $x^* - \alpha \nabla f(x^*)$.)",
     .hypotheses = R"($f$ is convex and smooth; $r$ is closed, proper and convex; $\alpha > 0$.)",
     .expected = Verdict::refuted,
     .related = "prox.fixed-point"}) {
  const auto p = composite_problem(given);
  const Scalar alpha = any_step(given, p.L);
  const Vec v = given.let("v = x* − α∇f(x*)", p.x_star - alpha * p.f.gradient(p.x_star));
  const auto objective = [&](const Vec& u) {
    return p.f(u) + squared_distance(u, v) / (2 * alpha);
  };
  check.part("the prox objective is no lower at x0 than at x*");
  check.at_most(objective(p.x_star), objective(p.x0));
}

}  // namespace optcheck::theorems
