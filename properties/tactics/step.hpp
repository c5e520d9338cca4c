#pragma once

#include <optional>

#include "properties/kernel/proof.hpp"

// Nothing in this folder is trusted. It makes the kernel's facts, by the kernel's rules, and knows
// no optimisation.

namespace optcheck::properties::detail::tactics {

using kernel::at_most;
using kernel::below;
using kernel::Op;
using kernel::Term;

/// A fact, with the rule and the steps that made it.
class Step {
 public:
  /// Throws OutOfReach if the kernel refuses.
  Step(std::string_view rule, std::vector<Step> from, std::vector<Term> terms = {});

  const Term& formula() const;
  const std::vector<Term>& assumptions() const;
  /// The very same step.
  bool operator==(const Step&) const = default;

  /// As the lines of a proof, with the symbols that are not `declared`.
  friend std::vector<std::string> written(const std::vector<Step>& steps, kernel::Symbols declared);

 private:
  struct Record;
  std::shared_ptr<const Record> record_;
};

using Steps = std::vector<Step>;
using Found = std::optional<Step>;

inline Step assume(const Term& p) { return {"assume", {}, {p}}; }
inline Step discharge(const Term& p, const Step& q) { return {"discharge", {q}, {p}}; }
inline Step applied(const Step& rule, const Step& premise) { return {"apply", {rule, premise}}; }
inline Step generalise(const Term& v, const Step& p) { return {"generalise", {p}, {v}}; }
inline Step by_algebra(const Term& goal, Steps from = {}) {
  return {"algebra", std::move(from), {goal}};
}
inline Step square(const Term& term) { return {"square", {}, {term}}; }
inline Step multiply(const Step& p, const Step& q) { return {"multiply", {p, q}}; }

// These make no step where none is needed.
Step by_logic(const Term& goal, Steps from);
Step replace(const Term& goal, const Step& fact, const Step& equation);
Step specialise(Step general, const std::vector<Term>& values);

/// The kernel's law that has these words in it.
Step law(std::string_view words);

/// b < a, of a ≤ b; and b ≤ a, of a < b.
Term opposite(const Term& inequality);
/// From one step that assumes the inequality, and one that assumes its opposite.
Step by_cases(const Term& inequality, const Step& if_so, const Step& if_not);

/// 0 ≤ c·(a − b), from a = b. `c` may have either sign.
Step multiple_of(const Step& equation, const Term& c);

// For all numbers a and b.
/// 0 ≤ b → a·a ≤ b·b → a ≤ b, or the same with < for the last two.
const Step& order_of_squares(Op order);
/// 0 < a → 0 ≤ a·b → 0 ≤ b, or the same with <.
const Step& sign_of_factor(Op order);
/// 0 < a → 0 < √a.
const Step& sign_of_root();
/// 0 ≤ b → a = b·b → √a = b.
const Step& root_of_square();
/// a ≤ b → min(a, b) = a, or else b ≤ a → min(a, b) = b.
const Step& minimum_is(int operand);
/// For all points: u = v → ⟨u − v, w⟩ = 0.
const Step& product_with_nothing();

}  // namespace optcheck::properties::detail::tactics
