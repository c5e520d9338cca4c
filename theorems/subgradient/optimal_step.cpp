#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
Run<T> with_optimal_step(Given<T>& given, const NonsmoothProblem<T>& p, const Count<T>& k) {
  given.assume(p.R > 0);
  return run::subgradient(
      p, given.code().optimal_constant_step(p.R.value(), p.G.value(), k.index()), k);
}

}  // namespace

OPTCHECK_CLAIM("subgradient.optimal-step",
               {.title = "The best constant step gives 1/√k",
                .statement = R"($\mathrm{best}_k \le G R / \sqrt{k}$.)",
                .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = R/(G\sqrt{k}) > 0$.)",
                .bound = Bound{"subgradient", "best_gap <= G*R/sqrt(k)"}}) {
  const auto k = given.horizon();
  const auto p = problem_for_run(given, k);
  const auto x = with_optimal_step(given, p, k);
  check.at(k);
  takes_step(check, p, x, k, p.R / (p.G * sqrt(k)));
  check.at_most(best_gaps(p, x)[k], p.G * p.R / sqrt(k));
}

OPTCHECK_CLAIM(
    "subgradient.average",
    {.title = "The mean of the iterates does as well",
     .statement =
         R"($f(\bar{x}) - f^* \le G R / \sqrt{k}$ for the mean $\bar{x}$ of $x_0, \dots, x_{k-1}$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = R/(G\sqrt{k}) > 0$.)",
     .bound = Bound{"subgradient", "avg_gap <= G*R/sqrt(k)"}}) {
  const auto k = given.horizon();
  const auto p = problem_for_run(given, k);
  const auto x = with_optimal_step(given, p, k);
  const Scalar alpha = p.R / (p.G * sqrt(k));
  const Scalar gap_at_mean = p.gap(mean(x, 0, k - 1));
  Scalar gaps;
  for (int i = 0; i < k; ++i) gaps += p.gap(x[i]);
  check.at(k);
  check.step("Jensen").at_most(gap_at_mean, gaps / k);
  check.step("the telescoped sum").at_most(2 * alpha * gaps, square(p.R) + k * square(alpha * p.G));
  check.at_most(gap_at_mean, p.G * p.R / sqrt(k));
}

OPTCHECK_CLAIM(
    "subgradient.constant-is-best",
    {.title = "No steps improve on that bound",
     .statement =
         R"($(R^2 + G^2 \sum_{i<k} \alpha_i^2) / (2 \sum_{i<k} \alpha_i) \ge G R / \sqrt{k}$, with equality at $\alpha_i = R/(G\sqrt{k})$.)",
     .hypotheses = R"($R, G, \alpha_i > 0$.)"}) {
  const auto k = given.horizon();
  const Scalar R = given.let("R", given.unit("R"));
  const Scalar G = given.let("G", given.unit("G"));
  const Vec ones = Vec::ones(k.index());
  const Vec best = R / (G * sqrt(k)) * ones;
  const Vec shares = between(given.usually_ones("steps", k.index()), ones, Scalar(1) / 1024);
  const Vec alpha = given.let("α", given.scale("step") * R / G * shares);
  const auto bound = [&](const Vec& steps) {
    return (square(R) + square(G) * squared_norm(steps)) / (2 * l1_norm(steps));
  };
  check.at(k);
  check.at_least(bound(alpha), G * R / sqrt(k));
  check.equal(bound(best), G * R / sqrt(k));
}

}  // namespace optcheck::theorems
