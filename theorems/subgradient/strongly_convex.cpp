#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subgradient.strongly-convex",
    {.title = "Strong convexity gives 1/k",
     .statement = R"($\min_{1 \le i \le k} f(x_i) - f^* \le 2 G^2/(\mu k)$.)",
     .hypotheses =
         R"($f$ is $\mu$-strongly convex, $\mu > 0$; $G$ bounds $g_0, \dots, g_k$; $\alpha_i = 2/(\mu (i+1))$.)"}) {
  const auto K = given.horizon();
  const auto p = problem_for_run(given, K, given.scale("mu"));
  const auto x = run::subgradient(p, given.code().strongly_convex_step(p.mu.value()), K + 1);
  const auto distance2 = [&](const Count<T>& i) { return squared_distance(x[i], p.x_star); };
  Scalar G = norm(p.subgradient(x[0]));
  Scalar best = p.gap(x[1]);
  Scalar weighted_gaps;
  for (const auto k : check.each(1, K)) {
    const Scalar gap = p.gap(x[k]);
    const Scalar slope = norm(p.subgradient(x[k]));
    G = max(G, slope);
    best = min(best, gap);
    weighted_gaps += k * gap;
    check.step("one step, times i")
        .at_most(k * gap, p.mu / 4 * (k * (k - 1) * distance2(k) - k * (k + 1) * distance2(k + 1)) +
                              square(slope) / p.mu);
    check.step("the telescoped sum").at_most(weighted_gaps, square(G) * (k + 1) / p.mu);
    check.at_most(best, 2 * square(G) / (p.mu * k));
  }
}

}  // namespace optcheck::theorems
