#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
Run<T> with_diminishing_steps(Given<T>& given, const NonsmoothProblem<T>& p, const Count<T>& K) {
  given.assume(p.R > 0);
  return run::subgradient(p, given.code().diminishing_step(p.R.value(), p.G.value()), K);
}

}  // namespace

OPTCHECK_CLAIM(
    "subgradient.diminishing",
    {.title = "Diminishing steps lose only a logarithm",
     .statement = R"($\mathrm{best}_k \le G R (2 + \ln k) / (4 (\sqrt{k+1} - 1))$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = R/(G\sqrt{i+1}) > 0$.)",
     .bound = Bound{"subgradient", "best_gap <= G*R*(2 + ln(k))/(4*(sqrt(k+1) - 1))",
                    "R/(G*sqrt(i+1))"}}) {
  const auto K = given.horizon();
  const auto p = problem_for_run(given, K);
  const auto x = with_diminishing_steps(given, p, K);
  const auto best = best_gaps(p, x);
  Scalar reciprocals = 0;
  Scalar reciprocal_roots = 0;
  for (const auto k : check.each(1, K)) {
    reciprocals += 1 / k;
    reciprocal_roots += 1 / sqrt(k);
    takes_step(check, p, x, k, p.R / (p.G * sqrt(k)));
    check.step("Σ1/i ≤ 1 + ln k").at_most(reciprocals, 1 + log(k));
    check.step("Σ1/√i ≥ 2(√(k + 1) − 1)").at_least(reciprocal_roots, 2 * (sqrt(k + 1) - 1));
    check.step("both put into the general bound")
        .at_most(best[k], p.G * p.R * (1 + reciprocals) / (2 * reciprocal_roots));
    check.at_most(best[k], p.G * p.R * (2 + log(k)) / (4 * (sqrt(k + 1) - 1)));
  }
}

OPTCHECK_CLAIM(
    "erratum.diminishing-step",
    {.title = "The bound for diminishing steps loses a − 1",
     .statement = R"($\mathrm{best}_k \le G R (2 + \ln k) / (4 \sqrt{k+1})$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = R/(G\sqrt{i+1}) > 0$.)",
     .expected = Verdict::refuted,
     .related = "subgradient.diminishing",
     .bound = Bound{"subgradient", "best_gap <= G*R*(2 + ln(k))/(4*sqrt(k+1))",
                    "R/(G*sqrt(i+1))"}}) {
  const auto K = given.horizon();
  const auto p = problem_for_run(given, K);
  const auto best = best_gaps(p, with_diminishing_steps(given, p, K));
  for (const auto k : check.each(1, K)) {
    check.at_most(best[k], p.G * p.R * (2 + log(k)) / (4 * sqrt(k + 1)));
  }
}

}  // namespace optcheck::theorems
