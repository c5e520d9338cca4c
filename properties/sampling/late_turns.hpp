#pragma once

#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

/// Long runs speak for later k only if the claim's formulas have taken their final course by then.
/// k + 400 has, but min(1, 1e6/k), 1 − k/1e9 and (1 − 1e-9)ᵏ have not. Returns why the runs say
/// nothing of some line, or else "". A turn that can only make a `show` weaker does not count.
std::string late_turn_in(const Theorem& stated, const Prepared& prepared);

}  // namespace optcheck::properties::detail::thm
