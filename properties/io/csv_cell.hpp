#pragma once

#include <string>

namespace optcheck::properties::detail {

/// In quotes, if it needs them.
std::string quoted_cell(const std::string& text);

/// The same, and kept from being read as a formula.
std::string csv_cell(const std::string& text);

}  // namespace optcheck::properties::detail
