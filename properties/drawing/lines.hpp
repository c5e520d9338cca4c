#pragma once

#include "properties/drawing/drawer.hpp"

// The worst case of methods that go back and forth between sets or proxes, such as alternating
// projections and Douglas–Rachford: lines through 0 in the plane, at a small angle.

namespace optcheck::properties::detail::thm {

/// Offers the search that family, if the theorem suits it. Returns whether this case is from there,
/// and has been drawn.
template <class T>
bool draw_lines(Given<T>& given, Constants<T>& constants, Drawer<T>& drawer, Problem<T>& problem);

}  // namespace optcheck::properties::detail::thm
