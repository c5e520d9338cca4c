#pragma once

#include "properties/language/syntax.hpp"

namespace optcheck::properties::detail::thm {

/// Gives x_k, x_0, x_star and fstar their meanings, unless they are declared as names of their own.
/// The lines of the methods that were taken in are only looked at.
void read_subscripts(std::vector<Line>& lines, const std::vector<Line>& inherited);

}  // namespace optcheck::properties::detail::thm
