#include "theorems/fista/laws.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "fista.rate",
    {.title = "FISTA converges as 1/k²",
     .statement = R"($\varphi(x_k) - \varphi^* \le 2 L R^2/(k+1)^2$ for $k \ge 1$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $\beta_k = (t_{k-1} - 1)/t_k$, where $t_0 = 1$ and $t_k = (1 + \sqrt{1 + 4 t_{k-1}^2})/2$.)",
     .bound = Bound{"fista", "gap <= 2*L*R^2/(k+1)^2"}}) {
  const auto p = from_any_start(given, composite_problem(given));
  fista_rate(check, p, given.horizon());
}

OPTCHECK_CLAIM(
    "needs.true-l",
    {.title = "FISTA's rate needs the true L",
     .statement = R"($\varphi(x_k) - \varphi^* \le 2 L R^2/(k+1)^2$ for $k \ge 1$.)",
     .hypotheses = "$f$ is convex and only $2L$-smooth; $r$ is closed, proper and convex.",
     .expected = Verdict::refuted,
     .related = "fista.rate"}) {
  auto p = composite_problem(given);
  p.L = given.let("the L used", p.L / 2);
  fista_rate(check, p, given.horizon());
}

OPTCHECK_CLAIM(
    "fista.simple-momentum",
    {.title = "A simpler momentum does as well",
     .statement = R"($\varphi(x_k) - \varphi^* \le 2 L R^2/k^2$ for $k \ge 1$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $\beta_k = (k-1)/(k+2)$.)",
     .bound = Bound{"fista-simple", "gap <= 2*L*R^2/k^2"}}) {
  const auto p = from_any_start(given, composite_problem(given));
  const auto K = given.horizon();
  const auto x = run::fista_simple(p, K);
  for (const auto k : check.each(1, K)) {
    if (k <= steps_to_follow) follows_recurrence(check, p, x, k, (k - 2) / (k + 1));
    check.at_most(p.gap(x[k]), 2 * p.L * square(p.R) / square(k));
  }
}

OPTCHECK_CLAIM(
    "fista.linear",
    {.title = "The accelerated linear rate",
     .statement =
         R"($\varphi(x_k) - \varphi^* \le (1 - \sqrt{\mu/L})^k (\varphi(x_0) - \varphi^* + (\mu/2) R^2)$ for $k \ge 0$.)",
     .hypotheses =
         R"($f$ is $L$-smooth and $\mu$-strongly convex, $\mu > 0$; $r$ is closed, proper and convex; $x_0 \in \operatorname{dom} r$; $\beta = (\sqrt{L/\mu} - 1)/(\sqrt{L/\mu} + 1)$.)",
     .bound = Bound{.method = "fista-strong",
                    .inequality = "gap <= (1 - sqrt(mu/L))^k*(gap0 + mu/2*R^2)",
                    .mu = "0.1"}}) {
  const auto p = composite_problem(given, positive_mu(given));
  const auto K = given.horizon();
  const auto x = run::fista_strong(p, K);
  const Scalar root = sqrt(p.mu / p.L);
  Scalar bound = initial_energy(p);
  for (const auto k : check.each(0, K)) {
    if (k >= 1 && k <= steps_to_follow) follows_recurrence(check, p, x, k, (1 - root) / (1 + root));
    check.at_most(p.gap(x[k]), bound);
    bound *= 1 - root;
  }
}

}  // namespace optcheck::theorems
