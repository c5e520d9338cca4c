#include "theorems/course.hpp"

namespace optcheck::theorems {

namespace {

/// ((L − μ)/4)(xᵀAx/2 − x⁽¹⁾) + (μ/2)‖x‖², where A = tridiag(−1, 2, −1) less q in its last entry.
template <class T>
Smooth<T> chain(const Given<T>& given, int n, const Number<T>& L, const Number<T>& mu,
                const Number<T>& q) {
  const Number<T> link = (L - mu) / 4;
  Matrix<T> H = Matrix<T>::Zero(n, n);
  for (int j = 0; j < n; ++j) {
    H(j, j) = (link * (j + 1 == n ? 2 - q : 2) + mu).value();
    if (j > 0) H(j, j - 1) = H(j - 1, j) = (-link).value();
  }
  return quadratic_function(given, H, -link * Point<T>::basis(n, 0), L, mu);
}

}  // namespace

OPTCHECK_CLAIM(
    "lower.smooth-convex",
    {.title = "No span method beats 1/k² on smooth problems",
     .statement = R"($f(x_k) - f^* \ge 3 L R^2 / (32 (k+1)^2)$.)",
     .hypotheses =
         R"(A span method runs from 0 on $f = (L/4)(x^\top A x/2 - x^{(1)})$, where $A = \operatorname{tridiag}(-1, 2, -1)$ and $n = 2k + 1$.)",
     .origin = added}) {
  const auto k = given.open_horizon(1, 10);
  const int n = 2 * k.index() + 1;
  const Scalar L = given.let("L", given.unit("L"));
  const Smooth<T> f = chain<T>(given, n, L, 0, 0);
  Vec x_star = Vec::zero(n);
  for (int j = 0; j < n; ++j) x_star.set(j, Scalar(n - j) / (n + 1));
  const auto x = span_method(given, {f, x_star, true}, k);
  check.at(k);
  check.step("x* is the minimiser").equal(f.gradient(x_star), Vec::zero(n));
  check.at_least(f(x[k]) - f(x_star), 3 * L * squared_norm(x_star) / (32 * square(k + 1)));
}

OPTCHECK_CLAIM(
    "lower.smooth-strongly-convex",
    {.title = "Nor the accelerated linear rate",
     .statement =
         R"($\|x_k - x^*\|^2 \ge q^{2k} R^2/2$, where $q = (\sqrt{L/\mu} - 1)/(\sqrt{L/\mu} + 1)$.)",
     .hypotheses =
         R"(A span method runs from 0 on $f = ((L - \mu)/4)(x^\top A x/2 - x^{(1)}) + (\mu/2)\|x\|^2$, where $A = \operatorname{tridiag}(-1, 2, -1)$ but $A_{nn} = 2 - q$, and $n = 2k$.)",
     .origin = added}) {
  const auto k = given.open_horizon(1, 10);
  const int n = 2 * k.index();
  const Scalar L = given.let("L", given.unit("L"));
  const Scalar mu = given.let("μ", positive_mu(given) * L);
  const Scalar q = given.let("q", (sqrt(L / mu) - 1) / (sqrt(L / mu) + 1));
  const Smooth<T> f = chain(given, n, L, mu, q);
  Vec x_star = Vec::zero(n);
  for (int j = 0; j < n; ++j) x_star.set(j, pow(q, j + 1));
  const auto x = span_method(given, {f, x_star, true}, k);
  check.at(k);
  check.step("x* is the minimiser").equal(f.gradient(x_star), Vec::zero(n));
  check.at_least(squared_distance(x[k], x_star), pow(q, 2 * k) * squared_norm(x_star) / 2);
}

}  // namespace optcheck::theorems
