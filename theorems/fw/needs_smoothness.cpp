#include "theorems/course.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "needs.smooth-fw",
    {.title = "Frank–Wolfe needs a smooth f",
     .statement =
         R"($e_k \le 4 L D^2/(k+2)$ for $k \ge 1$, for some $L$. Every run has $e_k \ge 1/\sqrt{2} - 1/2$, and the one that is shown breaks the bound for every $L \le 128$.)",
     .hypotheses =
         R"($f(u, v) = \max(u, v)$ on the unit disc, from 0, with subgradients for gradients.)",
     .expected = Verdict::refuted,
     .related = "fw.rate",
     .origin = spoken}) {
  const Space<T> space{2, 1, 1};
  const Set<T> disc = set_of_kind(given, space, "l2 ball");
  given.describe([] { return "f(u, v) = max(u, v)"; });
  const Convex<T> f = max_affine<T>(given, Matrix<T>::Identity(2, 2), Vec::zero(2));
  // The bound grows with L, so it is tried at the largest L that the longest run can refute.
  const bool is_given = given.has("L");
  const Scalar L = given.let("the L claimed", is_given ? given.scale("L", -6, 7) : 128);
  const auto K = given.horizon(is_given ? 1 : longest_run);
  const Vec x_star = given.let("x*", -Vec::ones(2) / sqrt(Scalar(2)));
  const ConstrainedProblem<T> p{
      {given, space, f.as_if_smooth(L), indicator(given, space, disc), x_star, Vec::zero(2)}, disc};
  // No larger L would help: the run keeps to the hull of 0, −e₁ and −e₂, where f ≥ −1/2.
  const auto iterates = run::frank_wolfe(p, K);
  for (const Vec& x : iterates)
    given.assume(!clearly_less(x[0] + x[1], -1) && !clearly_less(0, max(x[0], x[1])));
  for (const auto k : check.each(1, K))
    check.at_most(p.gap(iterates[k]), 4 * L * square(disc.D) / (k + 2));
}

}  // namespace optcheck::theorems
