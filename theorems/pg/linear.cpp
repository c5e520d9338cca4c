#include "theorems/course.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.contraction",
    {.title = "Under strong convexity each step contracts",
     .statement = R"($\|x_{k+1} - x^*\|^2 \le (1 - \alpha\mu) \|x_k - x^*\|^2$.)",
     .hypotheses =
         R"($f$ is $\mu$-strongly convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto p = from_any_start(given, composite_problem(given));
  const Scalar alpha = short_step(given, p.L);
  const auto K = given.horizon();
  const auto x = run::proximal_gradient(p, alpha, K);
  const Vec g_star = p.f.gradient(p.x_star);
  const Scalar f_star = p.f(p.x_star);
  check.step("x* is a fixed point").equal(p.step(p.x_star, alpha), p.x_star);
  for (const auto k : check.each(1, K)) {
    const Vec d = x[k - 1] - p.x_star;
    const Vec change = p.f.gradient(x[k - 1]) - g_star;
    const Scalar D = p.f(x[k - 1]) - f_star - dot(g_star, d);
    const Scalar before = squared_norm(d);
    const Scalar after = squared_distance(x[k], p.x_star);
    check.step("the prox is nonexpansive").at_most(after, squared_norm(d - alpha * change));
    check.step("the change of gradient").at_most(squared_norm(change), 2 * p.L * D);
    check.step("strong convexity").at_most(-dot(change, d), -D - p.mu / 2 * before);
    check.step("all of them together")
        .at_most(after, (1 - alpha * p.mu) * before + 2 * alpha * (alpha * p.L - 1) * D);
    check.at_most(after, (1 - alpha * p.mu) * before);
  }
}

OPTCHECK_CLAIM(
    "erratum.pg-sign",
    {.title = "A sign is flipped in the strong convexity step",
     .statement =
         R"($-\langle \nabla f(x) - \nabla f(x^*), x - x^* \rangle \le -(f(x) - f(x^*) + (\mu/2) \|x - x^*\|^2) - \langle \nabla f(x^*), x - x^* \rangle$.)",
     .hypotheses = R"($f$ is $\mu$-strongly convex and $L$-smooth; $x^*$ minimises $f + r$.)",
     .expected = Verdict::refuted,
     .related = "pg.contraction"}) {
  const auto p = composite_problem(given);
  const Vec d = p.x0 - p.x_star;
  const Vec g_star = p.f.gradient(p.x_star);
  check.at_most(-dot(p.f.gradient(p.x0) - g_star, d),
                -(p.f(p.x0) - p.f(p.x_star) + p.mu / 2 * squared_norm(d)) - dot(g_star, d));
}

namespace {

/// With the μ that is claimed, which the problem may not have.
template <class T>
void linear_rate(Given<T>& given, Check<T>& check, const CompositeProblem<T>& p,
                 const Number<T>& mu) {
  const Number<T> alpha = short_step(given, p.L);
  given.assume(!clearly_less(1, alpha * mu));
  const auto K = given.horizon();
  const auto x = run::proximal_gradient(p, alpha, K);
  const Number<T> rate = 1 - alpha * mu;
  Number<T> bound = square(p.R);
  for (const auto k : check.each(0, K)) {
    if (k < K)
      check.step("the weaker form, with x_{k+1}")
          .at_most(squared_distance(x[k + 1], p.x_star), bound);
    check.at_most(squared_distance(x[k], p.x_star), bound);
    bound *= rate;
  }
}

}  // namespace

OPTCHECK_CLAIM(
    "pg.linear",
    {.title = "Proximal gradient converges linearly",
     .statement = R"($\|x_k - x^*\|^2 \le (1 - \alpha\mu)^k R^2$.)",
     .hypotheses =
         R"($f$ is $\mu$-strongly convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)",
     .bound = Bound{
         .method = "prox-gradient", .inequality = "dist2 <= (1 - alpha*mu)^k*R^2", .mu = "0.1"}}) {
  const auto p = from_any_start(given, composite_problem(given));
  linear_rate(given, check, p, p.mu);
}

OPTCHECK_CLAIM(
    "erratum.pg-mu-of-sum",
    {.title = "The strong convexity of φ is used for that of f",
     .statement =
         R"($\|x_k - x^*\|^2 \le (1 - \alpha\mu)^k R^2$, where $\mu$ is the constant of $\varphi$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $\varphi = f + r$ is $\mu$-strongly convex; $0 < \alpha \le 1/L$ and $\alpha\mu \le 1$.)",
     .expected = Verdict::refuted,
     .related = "pg.linear",
     .origin = spoken}) {
  const auto p = composite_problem(given);
  linear_rate(given, check, p, given.let("the μ of φ", p.f.mu + p.r.mu));
}

OPTCHECK_CLAIM(
    "needs.strong-convexity",
    {.title = "The linear rate needs strong convexity",
     .statement = R"($\|x_k - x^*\|^2 \le (1 - \alpha\mu)^k R^2$.)",
     .hypotheses =
         R"($f$ is convex and $L$-smooth, but need not have the $\mu > 0$ that is claimed; $0 < \alpha \le 1/L$.)",
     .expected = Verdict::refuted,
     .related = "pg.linear"}) {
  const auto p = composite_problem(given, 0);
  linear_rate(given, check, p, given.let("the μ claimed", positive_mu(given) * p.L));
}

}  // namespace optcheck::theorems
