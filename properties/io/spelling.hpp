#pragma once

#include <span>
#include <string>
#include <string_view>

namespace optcheck::properties::detail {

/// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// "; did you mean 'X'?" for the nearest of the names. Empty if there are none.
std::string did_you_mean(std::string_view typed, std::span<const std::string> names);

}  // namespace optcheck::properties::detail
