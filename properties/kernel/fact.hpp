#pragma once

#include "properties/kernel/term.hpp"

// The kernel. It knows logic, the real numbers and inner products, and nothing of optimisation. It
// has no search and no floating point. Read fact.cpp for the rules, and proof.hpp for how a
// certificate uses them.

namespace optcheck::properties::detail::kernel {

/// Γ ⊢ p: whatever the symbols stand for, p is true if every assumption in Γ is. Only the rules
/// below can make one. Each throws OutOfReach where it does not apply.
class Fact {
 public:
  const std::vector<Term>& assumptions() const { return assumptions_; }
  const Term& formula() const { return formula_; }

  // Logic.
  static Fact assume(const Term& p);
  static Fact discharge(const Term& p, const Fact& fact);
  static Fact apply(const Fact& implication, const Fact& premise);
  static Fact by_logic(const Term& goal, const std::vector<Fact>& premises);
  static Fact generalise(const Term& variable, const Fact& fact);
  static Fact specialise(const Fact& general, const Term& value);
  static Fact replace(const Term& goal, const Fact& fact, const Fact& equation);

  // Arithmetic.
  static Fact by_algebra(const Term& goal, const std::vector<Fact>& premises);
  static Fact square(const Term& term);
  static Fact multiply(const Fact& first, const Fact& second);
  static Fact law(const Term& p);

  // Whole numbers.
  static Fact induction(const Term& variable, const Fact& base, const Fact& step);
  static Fact unfold(const Term& fold);

 private:
  /// It has the assumptions of all the premises.
  Fact(Term formula, const std::vector<Fact>& premises);

  std::vector<Term> assumptions_;
  Term formula_;
};

/// What the kernel takes for granted of arithmetic.
const std::vector<Term>& laws();

}  // namespace optcheck::properties::detail::kernel
