#pragma once

#include <unordered_map>

#include "properties/statement/vocabulary.hpp"

namespace optcheck::properties::detail::statement {

/// The side conditions that a line leaves unsaid: that what it mentions exists, and which of its
/// values are finite. Those that its syntax settles, such as 2k ≠ 0 for k ≥ 1, are left out.
class Conditions {
 public:
  /// k is at least `least_k`, and the subgradients that are `presumed` exist.
  Conditions(const Vocabulary& words, int least_k, std::vector<thm::Node> presumed = {});

  /// Of a term of a recurrence it asks only that its index is not negative.
  Term has_value(const thm::Node& node, const At& at);
  Term has_finite_value(const thm::Node& node, const At& at);
  /// Only that its subgradients and line searches exist.
  Term has_subgradients(const thm::Node& node, const At& at);

  /// smaller ≤ larger, or <, among the extended reals, if both have a value.
  Term comparison(const thm::Node& smaller, const thm::Node& larger, bool is_strict, const At& at);

  /// Some comparison so far has asked more than its line does, so it can be shown but not assumed.
  /// A minimum is that of the real values, which may be taken as large as need be outside a domain.
  bool asks_more() const { return asks_more_; }

  bool may_be_infinite(const thm::Node& node) const;
  /// Somewhere in it, or in what defines it, a value that may be infinite is used as no real number
  /// can stand in for it: as in x/r(x). Then nothing may be supposed of it.
  bool needs_finite_value(const thm::Node& node) const;

 private:
  enum class Sign { unknown, not_negative, positive };
  enum class Infinity { plus, minus };

  Sign sign_of(const Term& term) const;
  Term is_positive(const Term& term) const;
  Term is_not_negative(const Term& term) const;
  Term is_not_zero(const Term& term) const;

  Term over_range(kernel::Op op, const thm::Node& fold, const At& at,
                  const std::function<Term(const At&)>& body);
  /// Of its parts, through `let`s and folds.
  Term of_parts(const thm::Node& node, const At& at,
                Term (Conditions::*condition)(const thm::Node&, const At&));
  /// A chain of `let`s may name each many times. `which` tells the conditions apart.
  Term of_let(int which, const thm::Node& name, const At& at,
              const std::function<Term(const thm::Node&, const At&)>& condition);
  Term own_condition(const thm::Node& node, const At& at);

  Term is_not(Infinity infinity, const thm::Node& node, const At& at);
  Term is_finite(const thm::Node& node, const At& at);
  Term product_is_not(Infinity infinity, const thm::Node& node, const At& at);
  /// The operands that must be finite for it to have a value.
  std::vector<const thm::Node*> finite_operands(const thm::Node& node) const;

  const Vocabulary& words_;
  const thm::Theorem& theorem_;
  std::vector<thm::Node> presumed_;
  std::unordered_map<Term, Sign> signs_;                                   ///< Of variables.
  std::map<std::pair<int, int>, std::unordered_map<Term, Term>> of_lets_;  ///< By index.
  bool asks_more_ = false;
};

/// The ends of a free number's interval, with those that a class or a horizon gives it.
std::vector<thm::Limit> limits_of(const thm::Theorem& theorem, int id);

}  // namespace optcheck::properties::detail::statement
