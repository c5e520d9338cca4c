#pragma once

#include <functional>

#include "properties/pictures/chart.hpp"

namespace optcheck::properties::detail::pictures {

/// Level lines of a function on the chart, as one line with breaks. The levels split the chart into
/// bands that are about as wide as each other. Empty for a constant.
std::vector<Xy> level_lines(const std::function<double(Xy)>& f, const Axis& x, const Axis& y);

std::vector<Xy> convex_hull(std::vector<Xy> points);

}  // namespace optcheck::properties::detail::pictures
