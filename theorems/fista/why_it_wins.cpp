#include "theorems/lower/hard_function.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM("fista.same-cost",
               {.title = "Acceleration costs nothing extra",
                .statement = "An iteration of each accelerated method calls the gradient once and "
                             "the prox once, as proximal gradient does.",
                .hypotheses = "$f$ is smooth; $r$ is closed, proper and convex."}) {
  Calls calls;
  const auto p = counting(composite_problem(given, positive_mu(given)), calls);
  const auto K = given.open_horizon(1, 12);
  const auto method =
      given.choice("method", {"prox-gradient", "fista", "fista-simple", "fista-strong"});
  if (method == "prox-gradient") run::proximal_gradient(p, 1 / p.L, K);
  if (method == "fista") run::fista(p, K);
  if (method == "fista-simple") run::fista_simple(p, K);
  if (method == "fista-strong") run::fista_strong(p, K);
  check.part("calls of the gradient");
  check.equal(calls.gradient, K);
  check.part("calls of the prox");
  check.equal(calls.prox, K);
}

OPTCHECK_CLAIM(
    "fista.structure-wins",
    {.title = "A prox beats the lower bound for subgradients",
     .statement =
         R"(On the hard function, with its maximum as $r$, a proximal method has $\mathrm{best}_k < G R / (2 (1 + \sqrt{k}))$.)",
     .hypotheses =
         R"($a = G/(R(1 + \sqrt{k}))$ and $b = G\sqrt{k}/(1 + \sqrt{k})$; $n = k$; $x_0 = 0$.)",
     .kind = Kind::witness}) {
  const HardSetting<T> s(given);
  const int n = s.k.index();
  const auto hard = hard_function(given, n, s.k, s.a(), s.b());
  const Space<T> space{n, s.R, s.G};
  const Matrix<T> A = s.a().value() * Matrix<T>::Identity(n, n);
  const CompositeProblem<T> p(given, space,
                              quadratic_function(given, A, Vec::zero(n), s.a(), s.a()),
                              max_regulariser(given, space, s.b()), hard.y, Vec::zero(n));
  const auto x = run::fista(p, s.k);
  check.below(least_gap(hard, x, 0, s.k - 1), s.G * s.R / (2 * (1 + sqrt(s.k))));
}

}  // namespace optcheck::theorems
