#pragma once

#include "properties/bounds/bound.hpp"
#include "properties/bounds/expression.hpp"
#include "properties/bounds/methods.hpp"

namespace optcheck::properties::detail {

/// A Bound that has been read, and found to use only what its method has.
struct ParsedBound {
  /// Throws InputError.
  explicit ParsedBound(const Bound& bound);

  Method method;
  std::string step_text;
  Expression step;
  Inequality inequality;
  std::optional<Expression> mu;
  int first_k = 0;
  int last_k = 0;        ///< Of an open range, the last that is sampled.
  bool is_open = false;  ///< The bound is claimed for every k from the first.

  bool mentions(std::string_view name) const {
    return step.mentions(name) || inequality.mentions(name);
  }
};

/// "A..B" or one number. Throws InputError.
std::pair<int, int> read_range(std::string_view text, int lowest, int highest);

bool is_measure(std::string_view name);
bool has_measure(const Expression& expression);

}  // namespace optcheck::properties::detail
