#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
void firmly_nonexpansive(Given<T>& given, Check<T>& check, const Space<T>& space,
                         const Regulariser<T>& r) {
  const Point<T> x = prox_input(given, space, r, 1, "x");
  const Point<T> y = point_near(given, space, "y", x);
  const Point<T> u = r.prox(x);
  const Point<T> v = r.prox(y);
  is_subgradient(check.step("the characterisation at x"), r, u, x - u, v);
  is_subgradient(check.step("the characterisation at y"), r, v, y - v, u);
  check.step("their sum").at_most(dot(x - u, v - u) + dot(y - v, u - v), 0);
  check.at_most(squared_distance(u, v), dot(u - v, x - y));
}

}  // namespace

OPTCHECK_CLAIM("prox.firmly-nonexpansive",
               {.title = "The prox is firmly nonexpansive",
                .statement = R"($\|P(x) - P(y)\|^2 \le \langle P(x) - P(y), x - y \rangle$.)",
                .hypotheses = "$r$ is closed, proper and convex."}) {
  const Space<T> space = unit_step_space(given);
  firmly_nonexpansive(given, check, space, any_regulariser(given, space));
}

OPTCHECK_CLAIM("needs.convex-prox",
               {.title = "Firm nonexpansiveness needs a convex r",
                .statement = R"($\|P(x) - P(y)\|^2 \le \langle P(x) - P(y), x - y \rangle$.)",
                .hypotheses = R"($r = \lambda \|x\|_0$, so that $P$ is hard thresholding.)",
                .expected = Verdict::refuted,
                .related = "prox.firmly-nonexpansive"}) {
  const Space<T> space = unit_step_space(given);
  firmly_nonexpansive(given, check, space, l0_regulariser(given, space));
}

OPTCHECK_CLAIM("prox.nonexpansive", {.title = "The prox is nonexpansive",
                                     .statement = R"($\|P(x) - P(y)\| \le \|x - y\|$.)",
                                     .hypotheses = "$r$ is closed, proper and convex."}) {
  const Space<T> space = unit_step_space(given);
  const Regulariser<T> r = any_regulariser(given, space);
  const Vec x = prox_input(given, space, r, 1, "x");
  const Vec y = point_near(given, space, "y", x);
  const Vec u = r.prox(x);
  const Vec v = r.prox(y);
  check.step("Cauchy–Schwarz").at_most(dot(u - v, x - y), norm(u - v) * norm(x - y));
  check.at_most(norm(u - v), norm(x - y));
}

}  // namespace optcheck::theorems
