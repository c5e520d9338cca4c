#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.key-inequality",
    {.title = "The key inequality of a proximal gradient step",
     .statement =
         R"($\varphi(x^+) \le \varphi(z) + \langle G_\alpha(x), x - z \rangle - (\alpha/2) \|G_\alpha(x)\|^2$ for all $z$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  const Vec& x = p.x0;
  const Vec x_plus = p.step(x, alpha);
  const Vec z = p.r.point_near("z", x_plus);
  const Vec G = (x - x_plus) / alpha;
  const Vec g = p.f.gradient(x);
  check.step("smoothness and convexity of f")
      .at_most(p.f(x_plus),
               p.f(z) + dot(g, x_plus - z) + square(alpha) * p.L / 2 * squared_norm(G));
  is_subgradient(check.step("the subgradient of r"), p.r, x_plus, G - g, z);

  const Scalar beta = given.let("any step β", given.scale("any step*L", -4, 6) / p.L);
  const Vec x_beta = p.step(x, beta);
  const Vec G_beta = (x - x_beta) / beta;
  check.step("their sum, for every step")
      .at_most(p.phi(x_beta),
               p.phi(z) + dot(G_beta, x - z) + beta / 2 * (beta * p.L - 2) * squared_norm(G_beta));
  check.at_most(alpha / 2 * squared_norm(G), p.phi(z) - p.phi(x_plus) + dot(G, x - z));
}

OPTCHECK_CLAIM(
    "erratum.pg-gradient-point",
    {.title = "The gradient is taken at the wrong point",
     .statement = R"($r(z) \ge r(x^+) + \langle G_\alpha(x) - \nabla f(z), z - x^+ \rangle$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)",
     .expected = Verdict::refuted,
     .related = "pg.key-inequality"}) {
  const auto p = composite_problem(given);
  const Scalar alpha = short_step(given, p.L);
  const Vec x_plus = p.step(p.x0, alpha);
  const Vec z = p.r.point_near("z", x_plus);
  const Vec G = given.let("G", (p.x0 - x_plus) / alpha);
  check.at_least(p.r(z), p.r(x_plus) + dot(G - p.f.gradient(z), z - x_plus));
}

}  // namespace optcheck::theorems
