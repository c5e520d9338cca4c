#pragma once

#include "properties/bounds/bound.hpp"
#include "properties/bounds/expression.hpp"
#include "properties/language/theorem.hpp"
#include "properties/routines/methods.hpp"

// A bound is parsed once, and each stage passes its result on:
// Bound → ParsedBound → Theorem → Claim, and for a proof at one k, ParsedBound → Question.

namespace optcheck::properties::detail {

/// A Bound that has been read, and found to use only what its method has.
struct ParsedBound {
  /// Throws InputError.
  explicit ParsedBound(const Bound& bound);

  /// The same bound at one k of its range.
  ParsedBound at(int k) const;

  Bound typed;
  /// The method, if it is one of a theorem file. Then only the name of `method` is of use.
  const thm::Block* stated;
  Method method;
  std::string step_text;
  Expression step;
  Inequality inequality;
  std::optional<Expression> mu;
  int first_k = 0;
  int last_k = 0;                  ///< Of an open range, the last that is sampled.
  bool is_open = false;            ///< The bound is claimed for every k from the first.
  int digits = Settings().digits;  ///< Enough to read its literals.

  bool mentions(std::string_view name) const {
    return step.mentions(name) || inequality.mentions(name);
  }
};

/// Tries the step and the bound at every k with each constant at 1, and throws InputError where
/// they make no sense. Sampling alone might stop at a counterexample before it met that k.
void require_meaning(const ParsedBound& bound);

/// The claim that `try` is short for. These throw InputError.
thm::Theorem theorem_of(const ParsedBound& bound);
Claim claim_of(const ParsedBound& bound);
Settings settings_for(const ParsedBound& bound);

/// From a rate of one of the library's methods to the words of `try`, if it can spell them.
std::optional<Bound> bound_of(const thm::Theorem& theorem);

/// Throws InputError, with the nearest name, if there is none.
const Method& method_named(const std::string& name);

/// "A..B" or one number. Throws InputError.
std::pair<int, int> read_range(std::string_view text, int lowest, int highest);
/// Of the range that starts at `first` and has no end.
int last_sampled_k(int first);

bool is_measure(std::string_view name);
bool has_measure(const Expression& expression);

}  // namespace optcheck::properties::detail
