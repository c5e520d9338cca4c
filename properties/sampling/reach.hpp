#pragma once

#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

/// Why the cases that can be drawn are too few to speak for the theorem; or "".
std::string doubt_from_reach(const Prepared& prepared);

}  // namespace optcheck::properties::detail::thm
