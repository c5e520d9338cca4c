#pragma once

#include "properties/drawing/drawer.hpp"

namespace optcheck::properties::detail::thm {

/// The matrices, the terms of sequences and of means, the indicators and the conjugates, once the
/// problem has all else.
template <class T>
void draw_special_symbols(Given<T>& given, Constants<T>& constants, Drawer<T>& drawer,
                          Problem<T>& problem);

}  // namespace optcheck::properties::detail::thm
