#pragma once

#include "properties/prover/potentials/probes.hpp"

namespace optcheck::properties::detail::prover {

/// How rich a potential may be.
struct Reach {
  int degree;        ///< In a counter.
  int spare_degree;  ///< In the parameters, above the least that gives the right unit.
  bool has_gradients;
};

/// All those of one unit. `probed` has every quantity at some k, and at k + 1.
std::vector<Summand> summands_of(const Ansatz& ansatz, const Probed& probed, const Reach& reach);

}  // namespace optcheck::properties::detail::prover
