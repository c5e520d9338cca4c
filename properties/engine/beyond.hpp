#pragma once

#include "properties/engine/follow.hpp"

namespace optcheck::properties::detail {

/// Follows a claim that sampling has not refuted, to the end of its range of k. Writes how far that
/// went, the order, and a warning if a claim with a last k fails after it. Returns what was
/// found within the range.
Followed look_past_the_sample(const Runner& runner, const Range& horizon,
                              const std::vector<Family>& families, Result& result);

/// Why the order leaves the claim open. Empty if it does not.
std::string doubt_about_order(const Result& result);

}  // namespace optcheck::properties::detail
