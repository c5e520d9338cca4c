#include "theorems/course.hpp"
#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subgradient.not-descent",
    {.title = "A negative subgradient need not descend",
     .statement =
         R"(There are a point $x$ that is not optimal and $g \in \partial f(x)$ with $f(x - t g/\|g\|) > f(x)$ for $t = 1, 10^{-1}, \dots, 10^{-30}$.)",
     .hypotheses = "$f$ is convex.",
     .kind = Kind::witness}) {
  const auto p = nonsmooth_problem(given);
  const Vec g = p.subgradient(p.x0);
  const Scalar value = p.f(p.x0);
  given.assume(clearly_less(p.f_star, value));
  Vec move = g / norm(g);
  for (int power = 0; power <= 30; ++power, move /= 10) check.below(value, p.f(p.x0 - move));
}

OPTCHECK_CLAIM("subgradient.leaves-optimum",
               {.title = "The method may leave the optimum",
                .statement = R"(There is a run with $x_0 = x^*$ and $f(x_1) > f^*$.)",
                .hypotheses = "$f$ is convex.",
                .kind = Kind::witness,
                .origin = spoken}) {
  const auto p = nonsmooth_problem(given);
  const Scalar alpha = any_subgradient_step(given, p);
  const auto x = run::subgradient(p, given.code().constant_step(alpha.value()), 1);
  check.exactly(p.R == 0);
  check.below(p.f_star, p.f(x[1]));
}

OPTCHECK_CLAIM(
    "subgradient.no-norm-stopping-rule",
    {.title = "The norm of the subgradient is no stopping rule",
     .statement =
         R"(There is a run in which $\mathrm{best}_k$ falls below $10^{-6}$, and below $10^{-6} G R$, while every $\|g_i\| = G$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$.)",
     .kind = Kind::witness}) {
  const auto p = nonsmooth_problem(given);
  given.assume(p.R > 0);
  const int K = 24;
  Sequence<Scalar> alpha;
  for (int i = 0; i < K; ++i) alpha.push_back(i == 0 ? p.R / (2 * p.G) : alpha[i - 1] / 2);
  const auto x = run::subgradient(p, alpha);
  for (const auto k : check.each(1, K)) check.equal(norm(p.subgradient(x[k - 1])), p.G);
  check.below(best_gaps(p, x)[K], min(1, p.G * p.R) / 1'000'000);
}

}  // namespace optcheck::theorems
