#include "theorems/pg/laws.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.distance-step",
    {.title = "Each gap is paid for by distance",
     .statement =
         R"($\varphi(x_{k+1}) - \varphi^* \le (\|x_k - x^*\|^2 - \|x_{k+1} - x^*\|^2)/(2\alpha)$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  const auto K = given.horizon();
  const auto x = run::proximal_gradient(p, alpha, K);
  for (const auto k : check.each(1, K)) {
    const Scalar gap = p.gap(x[k]);
    const Vec G = (x[k - 1] - x[k]) / alpha;
    const Scalar key = dot(G, x[k - 1] - p.x_star) - alpha / 2 * squared_norm(G);
    const Scalar progress =
        (squared_distance(x[k - 1], p.x_star) - squared_distance(x[k], p.x_star)) / (2 * alpha);
    check.step("the key inequality at z = x*").at_most(gap, key);
    check.step("the square completed").equal(key, progress);
    check.at_most(gap, progress);
  }
}

OPTCHECK_CLAIM(
    "pg.sublinear",
    {.title = "Proximal gradient converges as 1/k",
     .statement =
         R"($\varphi(x_k) - \varphi^* \le R^2/(2\alpha k)$ for $k \ge 1$, which is $L R^2/(2k)$ at $\alpha = 1/L$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)",
     .bound = Bound{"prox-gradient", "gap <= R^2/(2*alpha*k)"}}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  sublinear(check, p, alpha, run::proximal_gradient(p, alpha, given.horizon()));
}

}  // namespace optcheck::theorems
