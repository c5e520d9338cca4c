#pragma once

#include <string>
#include <string_view>

namespace optcheck::properties::detail::thm {

/// "α₀" is "alpha0".
std::string in_ascii(std::string name);

/// With the Latin letter for each Cyrillic or Greek one that looks like it.
std::string in_latin_lookalikes(std::string name);

/// "alpha" is "α". Any other name is itself.
std::string in_greek(const std::string& name);

}  // namespace optcheck::properties::detail::thm
