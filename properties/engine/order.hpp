#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/trail.hpp"

namespace optcheck::properties::detail {

/// A worst case whose order is worse than the bound's by more than this leaves a claim open.
inline constexpr double order_tolerance = 0.05;

/// The power of k at which left/right grows in the end, from its logarithms at doubling k.
double rise_in_the_limit(std::span<const double> scores);

/// Of the trail's comparison, whose best scores were these. Nothing if it has no ratio.
std::optional<Order> order_of(const Trail& leader, std::span<const double> scores);

/// "the worst case falls as k^-1.00, and the bound as k^-2.00".
std::string order_text(const Order& order);

}  // namespace optcheck::properties::detail
