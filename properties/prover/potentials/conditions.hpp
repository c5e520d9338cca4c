#pragma once

#include "properties/prover/feasibility.hpp"
#include "properties/prover/potentials/probes.hpp"

namespace optcheck::properties::detail::prover {

/// How a line is drawn from a potential.
struct Conclusion {
  bool is_stepped = false;  ///< At k + 1, in the view of k.
  int lag = 0;              ///< From the potential this many steps before.
  std::vector<windows::Restriction> restrictions{};
};

/// With I[k] the sum of the summands, at sample values of the numbers: I is not negative at its
/// first k, it stays so from k to k + 1, and it gives the line. Each is linear in the coefficients.
struct Conditions {
  std::vector<Summand> summands;  ///< Without those that are combinations of earlier ones.
  std::vector<Condition> all;
};

/// Throws OutOfReach.
Conditions conditions_for(const Ansatz& ansatz, const Probes& probes, const Conclusion& conclusion,
                          std::vector<Summand> summands, Budget& budget);

}  // namespace optcheck::properties::detail::prover
