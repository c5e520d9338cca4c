#pragma once

#include "properties/language/syntax.hpp"

// The arguments of `try`: terms of the theorem language that are made of numbers alone.

namespace optcheck::properties::detail {

inline constexpr std::size_t longest_expression = 500;
inline constexpr std::size_t longest_list = 4000;

using Expression = thm::Term;

/// smaller ≤ larger.
struct Inequality {
  Expression smaller;
  Expression larger;

  bool mentions(std::string_view name) const {
    return smaller.mentions(name) || larger.mentions(name);
  }
};

/// Where a text comes from, and the names that it may use.
struct Scope {
  std::string source;  ///< "the bound", "--step".
  std::vector<std::string> names;
  /// A method from a theorem file has names and functions of its own, which it checks itself.
  bool is_open = false;
};

/// These throw InputError with the text, a mark under the column at fault, and what may stand
/// there. A list with no position stands for its i-th item.
Expression parse_expression(std::string_view text, const Scope& scope);
Inequality parse_inequality(std::string_view text, const Scope& scope);

/// That of its shortest list, if it has any.
std::optional<int> list_length(const Expression& expression);

/// Whether the two change by one factor when the units of lengths and of slopes do.
bool scale_alike(const Expression& a, const Expression& b);

}  // namespace optcheck::properties::detail
