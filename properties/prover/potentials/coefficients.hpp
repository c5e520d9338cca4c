#pragma once

#include <gmpxx.h>

#include <functional>

#include "properties/prover/potentials/conditions.hpp"

namespace optcheck::properties::detail::prover {

using Potential = std::vector<std::pair<Summand, mpq_class>>;
using Poser = std::function<Conditions(std::vector<Summand>)>;

/// Few of the summands, with simple coefficients, that seem to meet their conditions.
std::optional<Potential> simplest_potential(const Ansatz& ansatz,
                                            const std::vector<Summand>& summands, const Poser& pose,
                                            Budget& budget);

}  // namespace optcheck::properties::detail::prover
