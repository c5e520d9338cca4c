#pragma once

#include "properties/engine/trail.hpp"

namespace optcheck::properties::detail {

/// Trails are tuned to a few per cent, which would pass a constant that is too good by less.
struct CloseLook {
  std::optional<Trail> broken{};
  /// Of measured/bound as k grows, if three extrapolations agree that it is above 1.
  std::optional<double> limit{};
};

/// Tunes the best of the trails to 20 bits at the first few of these lengths, if it is near the
/// bound.
CloseLook look_closely(std::vector<Trail> trails, std::span<const int> lengths, double work_limit);

}  // namespace optcheck::properties::detail
