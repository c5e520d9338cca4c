#pragma once

#include "properties/bounds/bound.hpp"
#include "properties/bounds/expression.hpp"
#include "properties/bounds/methods.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

/// A Bound that has been read, and found to use only what its method has.
struct ParsedBound {
  /// Throws InputError.
  explicit ParsedBound(const Bound& bound);

  /// The method, if it is one of a theorem file. Then only the name of `method` is of use.
  const thm::Block* stated;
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

/// The claim that `try` is short for. Throws InputError.
thm::Theorem theorem_of(const ParsedBound& bound);
/// The other way, for a rate of one of the library's methods that `try` can spell.
std::optional<Bound> bound_of(const thm::Theorem& theorem);

/// "A..B" or one number. Throws InputError.
std::pair<int, int> read_range(std::string_view text, int lowest, int highest);

bool is_measure(std::string_view name);
bool has_measure(const Expression& expression);

}  // namespace optcheck::properties::detail
