#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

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

}  // namespace optcheck::theorems
