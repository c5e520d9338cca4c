#include "properties/theorem.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "fw.recurrence",
    {.title = "One step of Frank–Wolfe",
     .statement = R"($e_{k+1} \le (1 - \gamma_k) e_k + \gamma_k^2 L D^2/2$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $C$ is convex and compact, of diameter $D$; $\gamma_k = 2/(k+2)$.)"}) {
  const auto K = given.horizon();
  const auto p = frank_wolfe_problem(given, K);
  const auto x = run::frank_wolfe(p, K);
  Scalar e = p.gap(x[0]);
  for (const auto next : check.each(1, K)) {
    const auto k = next - 1;
    const Scalar gamma = 2 / (k + 2);
    const Scalar e_next = p.gap(x[k + 1]);
    const Vec g = p.f.gradient(x[k]);
    const Vec s = p.C.minimise_linear(g);
    check.step("the upper parabola")
        .at_most(e_next - e,
                 gamma * dot(g, s - x[k]) + square(gamma) * p.L / 2 * squared_distance(s, x[k]));
    check.step("the oracle").at_most(dot(g, s - p.x_star), 0);
    check.step("convexity").at_most(e, dot(g, x[k] - p.x_star));
    check.step("‖s − x‖ ≤ D").at_most(norm(s - x[k]), p.C.D);
    check.at_most(e_next, (1 - gamma) * e + square(gamma) * p.L * square(p.C.D) / 2);
    e = e_next;
  }
}

OPTCHECK_CLAIM(
    "erratum.fw-distance",
    {.title = "The distance to x* stands in for the diameter",
     .statement = R"($e_{k+1} \le (1 - \gamma_k) e_k + (L \gamma_k^2/2) \|x_k - x^*\|^2$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $C$ is convex and compact; $\gamma_k = 2/(k+2)$.)",
     .expected = Verdict::refuted,
     .related = "fw.recurrence"}) {
  const auto K = given.horizon();
  const auto p = frank_wolfe_problem(given, K);
  const auto x = run::frank_wolfe(p, K);
  for (const auto next : check.each(1, K)) {
    const auto k = next - 1;
    const Scalar gamma = 2 / (k + 2);
    check.at_most(p.gap(x[k + 1]), (1 - gamma) * p.gap(x[k]) +
                                       p.L * square(gamma) / 2 * squared_distance(x[k], p.x_star));
  }
}

}  // namespace optcheck::theorems
