#pragma once

#include "properties/prover/potentials/coefficients.hpp"

namespace optcheck::properties::detail::prover {

/// That it is not negative, as a person would write it: with its squares completed, its
/// coefficients in factors, and each term on the side on which it is added.
thm::Term inequality_of(const Ansatz& ansatz, const Potential& potential);

}  // namespace optcheck::properties::detail::prover
