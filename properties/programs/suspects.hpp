#pragma once

#include "properties/data/instance.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// No family has every worst case. These are the exact ones, at the first few k and the usual
/// values of the numbers, of each `show` that they seem to break.
std::vector<Instance> suspects_for(const Theorem& theorem);

}  // namespace optcheck::properties::detail::thm
