#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM("needs.convex-prox",
               {.title = "Firm nonexpansiveness needs a convex r",
                .statement = R"($\|P(x) - P(y)\|^2 \le \langle P(x) - P(y), x - y \rangle$.)",
                .hypotheses = R"($r = \lambda \|x\|_0$, so that $P$ is hard thresholding.)",
                .expected = Verdict::refuted,
                .related = "prox.firmly-nonexpansive"}) {
  const Space<T> space = unit_step_space(given);
  const Regulariser<T> r = l0_regulariser(given, space);
  const Vec x = prox_input(given, space, r, 1, "x");
  const Vec y = point_near(given, space, "y", x);
  const Vec u = r.prox(x);
  const Vec v = r.prox(y);
  check.at_most(squared_distance(u, v), dot(u - v, x - y));
}

}  // namespace optcheck::theorems
