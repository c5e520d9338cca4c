#pragma once

#include "properties/claims/scenery.hpp"
#include "properties/pictures/chart.hpp"

namespace optcheck::properties::detail::pictures {

/// The two sides of one comparison against k, with a ring where it is false; or as two bars, if it
/// is made once. The readings are in the order of k. Nothing if none is of two finite numbers.
std::optional<Chart> chart_of_sides(std::string title, std::vector<Scenery::Comparison> readings,
                                    const std::string& left_name, const std::string& right_name);

}  // namespace optcheck::properties::detail::pictures
