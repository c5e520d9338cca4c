#include "theorems/more_cases.hpp"
#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("pg.local-minimum") {
  const auto p = locally_minimised_problem(given);
  const Scalar alpha = short_step(given, p.L);
  check.equal((p.x_star - p.step(p.x_star, alpha)) / alpha, Vec::zero(p.space.n));
}

}  // namespace optcheck::theorems
