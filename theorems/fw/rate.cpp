#include "theorems/course.hpp"
#include "theorems/fw/laws.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
void frank_wolfe_rate(Check<T>& check, const ConstrainedProblem<T>& p, const Count<T>& K) {
  const auto x = run::frank_wolfe(p, K);
  const Number<T> curvature = p.L * square(p.C.D);
  const Number<T> M = max(p.gap(x[0]), 2 * curvature);
  for (const auto k : check.each(1, K)) {
    const Number<T> e = p.gap(x[k]);
    check.step("e_k ≤ M/(k + 2), with M = max(e₀, 2LD²)").at_most(e, M / (k + 2));
    check.step("the induction step").at_most((k + 1) / square(k + 2), 1 / (k + 3));
    check.at_most(e, 4 * curvature / (k + 2));
  }
}

}  // namespace

OPTCHECK_CLAIM(
    "fw.rate",
    {.title = "Frank–Wolfe converges as 1/k",
     .statement = R"($e_k \le 4 L D^2/(k+2)$ for $k \ge 1$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $C$ is convex and compact, of diameter $D$; $\gamma_k = 2/(k+2)$.)",
     .bound = Bound{"frank-wolfe", "gap <= 4*L*D^2/(k+2)"}}) {
  const auto K = given.horizon();
  frank_wolfe_rate(check, frank_wolfe_problem(given, K), K);
}

OPTCHECK_CLAIM(
    "fw.rate-sharp",
    {.title = "The same with half the constant",
     .statement = R"($e_k \le 2 L D^2/(k+2)$ for $k \ge 1$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $C$ is convex and compact, of diameter $D$; $\gamma_k = 2/(k+2)$.)",
     .origin = added,
     .bound = Bound{"frank-wolfe", "gap <= 2*L*D^2/(k+2)"}}) {
  const auto K = given.horizon();
  const auto p = frank_wolfe_problem(given, K);
  const auto x = run::frank_wolfe(p, K);
  for (const auto k : check.each(1, K))
    check.at_most(p.gap(x[k]), frank_wolfe_bound(p.L, p.C.D, k));
}

OPTCHECK_CLAIM(
    "erratum.fw-start",
    {.title = "The rate is claimed from k = 0",
     .statement = R"($e_k \le 4 L D^2/(k+2)$ for $k \ge 0$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $C$ is convex and compact, of diameter $D$; $\gamma_k = 2/(k+2)$.)",
     .expected = Verdict::refuted,
     .related = "fw.rate"}) {
  const auto K = given.horizon();
  const auto p = frank_wolfe_problem(given, K);
  const auto x = run::frank_wolfe(p, K);
  for (const auto k : check.each(0, K))
    check.at_most(p.gap(x[k]), 4 * p.L * square(p.C.D) / (k + 2));
}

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
  for (const Vec& x : run::frank_wolfe(p, K))
    given.assume(!clearly_less(x[0] + x[1], -1) && !clearly_less(0, max(x[0], x[1])));
  frank_wolfe_rate(check, p, K);
}

}  // namespace optcheck::theorems
