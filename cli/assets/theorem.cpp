#include "properties/theorem.hpp"

namespace optcheck::theorems {

// The three texts are prose with LaTeX between dollar signs. The body is compiled for double and
// for high precision. It takes all that varies from `given`, and needs no tolerance.
OPTCHECK_CLAIM("course.new-theorem",
               {.title = "Proximal gradient never moves away from a minimiser",
                .statement = R"($\|x_k - x^*\| \le \|x_{k-1} - x^*\|$.)",
                .hypotheses = R"($f$ is convex and $L$-smooth; $0 < \alpha \le 1/L$.)"}) {
  const auto p = composite_problem(given);  // f + r, with x*, L, μ and R known by construction.
  const Scalar alpha = short_step(given, p.L);
  const auto K = given.horizon();
  const auto x = run::proximal_gradient(p, alpha, K);
  for (const auto k : check.each(1, K)) {
    check.at_most(norm(x[k] - p.x_star), norm(x[k - 1] - p.x_star));
  }
}

}  // namespace optcheck::theorems
