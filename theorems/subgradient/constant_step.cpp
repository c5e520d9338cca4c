#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
struct ConstantStepRun {
  explicit ConstantStepRun(Given<T>& given)
      : K(given.horizon()),
        p(problem_for_run(given, K)),
        alpha(any_subgradient_step(given, p)),
        x(run::subgradient(p, given.code().constant_step(alpha.value()), K)) {}

  Number<T> bound(const Count<T>& k) const {
    return square(p.R) / (2 * alpha * k) + alpha * square(p.G) / 2;
  }

  Count<T> K;
  NonsmoothProblem<T> p;
  Number<T> alpha;
  Run<T> x;
};

}  // namespace

OPTCHECK_CLAIM("subgradient.constant-step",
               {.title = "A constant step",
                .statement = R"($\mathrm{best}_k \le R^2/(2\alpha k) + \alpha G^2/2$.)",
                .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = \alpha > 0$.)"}) {
  const ConstantStepRun<T> run(given);
  const auto best = best_gaps(run.p, run.x);
  for (const auto k : check.each(1, run.K)) check.at_most(best[k], run.bound(k));
}

OPTCHECK_CLAIM(
    "erratum.best-index",
    {.title = "The best iterate is taken over the wrong range",
     .statement = R"($\min_{1 \le i \le k} f(x_i) - f^* \le R^2/(2\alpha k) + \alpha G^2/2$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = \alpha > 0$.)",
     .expected = Verdict::refuted,
     .related = "subgradient.constant-step"}) {
  const ConstantStepRun<T> run(given);
  Scalar best = run.p.gap(run.x[1]);
  for (const auto k : check.each(1, run.K)) {
    best = min(best, run.p.gap(run.x[k]));
    check.at_most(best, run.bound(k));
  }
}

OPTCHECK_CLAIM(
    "subgradient.constant-step-stalls",
    {.title = "A constant step does not converge",
     .statement = R"(There is a run with $\mathrm{best}_k = \alpha G^2/2 > 0$ for every $k$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = \alpha$.)",
     .kind = Kind::witness}) {
  const auto p = nonsmooth_problem(given);
  given.assume(p.R > 0);
  const Scalar alpha = given.let("α", 2 * p.R / p.G);
  const auto x = run::subgradient(p, given.code().constant_step(alpha.value()), 2);
  const auto best = best_gaps(p, x);
  check.step("the run repeats itself").equal(x[2], x[0]);
  for (const auto k : check.each(1, 2)) check.equal(best[k], alpha * square(p.G) / 2);
}

OPTCHECK_CLAIM(
    "subgradient.constant-length",
    {.title = "A constant step length",
     .statement = R"($\mathrm{best}_k \le G R^2/(2\gamma k) + G\gamma/2$.)",
     .hypotheses =
         R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = \gamma/\|g_i\|$, and the run ends if $g_i = 0$.)"}) {
  const auto K = given.horizon();
  const auto p = problem_for_run(given, K);
  const Scalar gamma = given.let("γ", given.scale("step", -10, 4) * p.space.length);
  const auto x = run::subgradient(p, given.code().constant_length_step(gamma.value()), K);
  const auto best = best_gaps(p, x);
  for (const auto k : check.each(1, K)) {
    if (clearly_less(0, best[k]))
      check.step("each move has length γ").equal(norm(x[k] - x[k - 1]), gamma);
    check.at_most(best[k], p.G * square(p.R) / (2 * gamma * k) + p.G * gamma / 2);
  }
}

}  // namespace optcheck::theorems
