#pragma once

#include "properties/engine/result.hpp"

namespace optcheck::properties::detail::pictures {

/// An example as SVG: its functions, sets and points, and the two sides of its comparison. Empty if
/// it has none of these. It runs the claim, so a user's C++ should have a process of its own.
std::string picture_of(const Claim& claim, const Example& example, const std::string& caption);

}  // namespace optcheck::properties::detail::pictures
