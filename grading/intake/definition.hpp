#pragma once

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

/// How a file last defines a function, as far as that shows without running it.
struct Definition {
  std::string parameters{};  ///< As written, if it has a list of them.
  bool is_finished = true;   ///< It is more than a starter's stub.

  /// Whether one of these names stands in the list at another position than its own.
  bool misplaces_one_of(const std::vector<std::string>& expected) const;
};

std::optional<Definition> definition_in_python(std::string_view text, std::string_view name);

}  // namespace optcheck::grading::detail
