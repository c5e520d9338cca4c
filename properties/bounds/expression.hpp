#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace optcheck::properties::detail {

inline constexpr std::size_t longest_expression = 500;
inline constexpr std::size_t longest_list = 4000;
inline constexpr int deepest_brackets = 32;

/// One instruction of an expression in postfix order.
struct Operation {
  enum class Code {
    number,
    name,
    add,
    subtract,
    multiply,
    divide,
    power,
    negate,
    sqrt,
    ln,
    exp,
    abs,
    min,
    max,
    item,  ///< Takes a position, and before it the items of a list.
  };

  Code code;
  std::string text{};  ///< The digits of a number, or the name, or the length of a list.

  int count() const { return std::stoi(text); }
};

struct Expression {
  std::vector<Operation> operations;

  bool mentions(std::string_view name) const;

  /// That of its shortest list, if it has any.
  std::optional<int> list_length() const;
};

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
};

/// These throw InputError with the text, a mark under the column at fault, and what may stand
/// there.
Expression parse_expression(std::string_view text, const Scope& scope);
Inequality parse_inequality(std::string_view text, const Scope& scope);

/// The decimal places between the first and the last digit that the literals can affect.
int digits_spanned(const Expression& expression);

}  // namespace optcheck::properties::detail
