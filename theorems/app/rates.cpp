#include "theorems/fista/laws.hpp"
#include "theorems/pg/laws.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
void three_guarantees(Given<T>& given, Check<T>& check, const CompositeProblem<T>& p) {
  const Number<T> alpha = short_step(given, p.L);
  const auto K = given.open_horizon(1, 20);
  const auto x = run::proximal_gradient(p, alpha, K);
  check.part("pg.monotone");
  monotone(check, p, alpha, x);
  check.part("pg.sublinear");
  sublinear(check, p, alpha, x);
  check.part("fista.rate");
  fista_rate(check, p, K);
}

constexpr const char* the_three_guarantees =
    R"(Proximal gradient descends and has $\varphi(x_k) - \varphi^* \le R^2/(2\alpha k)$, and FISTA has $\varphi(x_k) - \varphi^* \le 2 L R^2/(k+1)^2$.)";

}  // namespace

OPTCHECK_CLAIM(
    "app.lasso",
    {.title = "The guarantees on the Lasso",
     .statement = the_three_guarantees,
     .hypotheses =
         R"($\varphi = \|Ax - b\|^2/(2m) + \lambda \|x\|_1$; the spectrum of $A^\top A/m$ is in $[\mu, L]$; $0 < \alpha \le 1/L$.)"}) {
  three_guarantees(given, check, lasso_problem(given));
}

OPTCHECK_CLAIM(
    "app.logistic",
    {.title = "The guarantees on sparse logistic regression",
     .statement = the_three_guarantees,
     .hypotheses =
         R"($\varphi$ is the mean of $\ln(1 + \exp(-b_i \langle a_i, x \rangle))$, plus $\lambda \|x\|_1$; $L = \|A\|^2/(4m)$; $0 < \alpha \le 1/L$.)"}) {
  three_guarantees(given, check, logistic_problem(given));
}

OPTCHECK_CLAIM(
    "app.softmax",
    {.title = "The guarantees on sparse softmax regression",
     .statement = the_three_guarantees,
     .hypotheses =
         R"($\varphi$ is the mean cross-entropy of the softmax of $W^\top a_i$, plus $\lambda \|W\|_1$; $L = \|A\|^2/(2m)$; $0 < \alpha \le 1/L$.)"}) {
  three_guarantees(given, check, softmax_problem(given));
}

OPTCHECK_CLAIM(
    "app.matrix-completion",
    {.title = "The guarantees on matrix completion",
     .statement = the_three_guarantees,
     .hypotheses =
         R"($\varphi = \|P_\Omega(X - M)\|_F^2/2 + \lambda \|X\|_*$; $L = 1$; $0 < \alpha \le 1$.)"}) {
  three_guarantees(given, check, matrix_completion_problem(given));
}

}  // namespace optcheck::theorems
