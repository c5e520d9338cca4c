#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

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

}  // namespace optcheck::theorems
