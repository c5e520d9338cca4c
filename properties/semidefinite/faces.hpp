#pragma once

#include <set>

#include "properties/semidefinite/guarantee.hpp"

// Facial reduction (Borwein and Wolkowicz, 1981). If the points can drift off along some direction
// and break no inequality, then every proof leaves nothing over along it, and does not use the
// inequalities that the drift makes slack. A solver's rounded multipliers never do that exactly, so
// both are made part of the program. Nothing rests on this: a certificate is checked against the
// inequalities as they were.

namespace optcheck::properties::detail {

/// Some of the inequalities, in a basis in which each such direction is one of the unknown vectors.
struct Face {
  Inequalities inequalities;
  std::set<int> idle{};  ///< Those vectors.
};

/// Nothing if no further direction is found.
std::optional<Face> smaller_face(const Face& face);

/// No longer a bound on the worst case, but one whose solutions do not drift off to infinity.
Inequalities of_limited_size(Inequalities inequalities);

}  // namespace optcheck::properties::detail
