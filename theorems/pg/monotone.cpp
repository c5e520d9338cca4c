#include "theorems/pg/laws.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.monotone",
    {.title = "Proximal gradient descends",
     .statement = R"($\varphi(x_{k+1}) \le \varphi(x_k) - (\alpha/2) \|G_\alpha(x_k)\|^2$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = composite_problem(given);
  const Scalar alpha = short_step(given, p.L);
  monotone(check, p, alpha, run::proximal_gradient(p, alpha, given.horizon()));
}

OPTCHECK_CLAIM(
    "needs.short-step",
    {.title = "Descent needs a step of at most 1/L",
     .statement = R"($\varphi(x_{k+1}) \le \varphi(x_k) - (\alpha/2) \|G_\alpha(x_k)\|^2$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $1/L < \alpha \le 2/L$.)",
     .expected = Verdict::refuted,
     .related = "pg.monotone"}) {
  const auto p = composite_problem(given);
  const Scalar alpha = given.let("α", (1 + given.up_to_one("step*L - 1")) / p.L);
  monotone(check, p, alpha, run::proximal_gradient(p, alpha, given.horizon()));
}

}  // namespace optcheck::theorems
