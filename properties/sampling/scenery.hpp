#pragma once

#include "properties/claims/scenery.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

/// The functions and sets of a case under their names, and the points that it has worked out so
/// far.
void gather_scenery(const Theorem& theorem, Case<double>& sample, Scenery& scenery);

}  // namespace optcheck::properties::detail::thm
