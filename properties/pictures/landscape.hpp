#pragma once

#include "properties/claims/scenery.hpp"
#include "properties/pictures/chart.hpp"

namespace optcheck::properties::detail::pictures {

/// The functions over a line, or the objective's level lines in a plane, with the sets and the
/// points. In more dimensions it is the line or the plane that the points are nearest to. Nothing
/// if the case has no point.
std::optional<Chart> landscape_of(const Scenery& scenery);

}  // namespace optcheck::properties::detail::pictures
