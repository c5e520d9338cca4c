#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// Some false claims are out of the samples' reach as they stand, and not once they are restated:
/// - with an outsized constant made a moderate one, where no sample came near the bound;
/// - with a hypothesis and the conclusion denied and exchanged, where all is about numbers.
/// Returns why the claim is in doubt for that, or else "".
std::string doubt_from_restatements(const Theorem& theorem, double tightness);

}  // namespace optcheck::properties::detail::thm
