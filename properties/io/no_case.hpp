#pragma once

#include <stdexcept>
#include <string>

namespace optcheck::properties::detail {

/// For a value that a switch was not written for, such as an operation that is new to the language.
/// To take it for another would give a wrong verdict.
template <class Enum>
[[noreturn]] void no_case_for(Enum value, const char* file = __builtin_FILE(),
                              int line = __builtin_LINE()) {
  throw std::logic_error(std::string(file) + ':' + std::to_string(line) + " has no case for " +
                         std::to_string(static_cast<int>(value)));
}

}  // namespace optcheck::properties::detail
