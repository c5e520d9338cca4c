#include "theorems/more_cases.hpp"
#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "pg.special-cases",
    {.title = "Three methods in one",
     .statement = "Proximal gradient is gradient descent for $r = 0$, projected gradient for an "
                  "indicator, and the proximal point method for $f = 0$.",
     .hypotheses =
         R"($f$ is convex and $L$-smooth; $r$ is closed, proper and convex; $0 < \alpha \le 1/L$.)"}) {
  const auto method =
      given.choice("case", {"gradient descent", "projected gradient", "proximal point"});
  const Space<T> space = any_space(given);
  const Scalar alpha = short_step(given, space.curvature());
  const auto K = given.open_horizon(1, 5);
  if (method == "gradient descent") {
    check.part("gradient descent");
    const auto p =
        composite_problem(given, space, regulariser_of_kind(given, space, "zero"), any_mu(given));
    const auto x = run::proximal_gradient(p, alpha, K);
    for (const auto k : check.each(1, K))
      check.equal(x[k], x[k - 1] - alpha * p.f.gradient(x[k - 1]));
  } else if (method == "projected gradient") {
    check.part("projected gradient");
    const Set<T> C = closed_set(given, space);
    const auto p = constrained_problem(given, space, C, any_mu(given));
    const auto x = run::proximal_gradient(p, alpha, K);
    const Vec z = C.point("z");
    for (const auto k : check.each(1, K)) {
      const Vec v = x[k - 1] - alpha * p.f.gradient(x[k - 1]);
      check.at_most(C.distance_outside(x[k]), 0);
      check.at_most(dot(v - x[k], z - x[k]), 0);
    }
  } else {
    check.part("proximal point");
    const Regulariser<T> r = any_regulariser(given, space);
    const Vec z = r.point("z");
    const CompositeProblem<T> p(given, space, zero_function(given, space), r, z);
    const auto x = run::proximal_gradient(p, alpha, K);
    for (const auto k : check.each(1, K)) beats(check, r, x[k - 1], alpha, x[k], z);
  }
}

OPTCHECK_MORE_CASES("pg.implicit-form") {
  const Space<T> space = any_space(given);
  const std::string_view kind =
      given.choice("r", {"squared l2", "zero", "l2", "l1", "elastic net"});
  const Regulariser<T> r = regulariser_of_kind(given, space, kind);
  const auto p = composite_problem(given, space, r, any_mu(given));
  const Scalar alpha = short_step(given, p.L);
  const Vec x_plus = p.step(p.x0, alpha);
  given.assume(clearly_less(0, norm(x_plus)));
  // The first three are homogeneous and depend on ‖x‖ alone, so their values give their gradients.
  Vec r_gradient = (r.mu > 0 ? 2 : 1) * r(x_plus) / squared_norm(x_plus) * x_plus;
  // The others are quadratic between their kinks, where a central difference is exact.
  for (int i = 0; i < space.n && (kind == "l1" || kind == "elastic net"); ++i) {
    given.assume(clearly_less(0, abs(x_plus[i])));
    const Vec half = x_plus[i] / 2 * Vec::basis(space.n, i);
    r_gradient.set(i, (r(x_plus + half) - r(x_plus - half)) / x_plus[i]);
  }
  check.equal(x_plus, p.x0 - alpha * (p.f.gradient(p.x0) + r_gradient));
}

}  // namespace optcheck::theorems
