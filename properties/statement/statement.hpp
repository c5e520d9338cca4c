#pragma once

#include "properties/kernel/proof.hpp"
#include "properties/statement/hypothesis.hpp"

// What a theorem says, as formulas of the kernel's. The kernel does not trust this reading: it
// prints the formulas that it has proved. But that they say what the theorem does rests on it.

namespace optcheck::properties::detail::statement {

/// An `assume`, a `step` or a `show`.
struct Line {
  /// In any_k(), if it has a range: each fact as one formula, or an equation as its ≤ and its ≥.
  std::vector<std::vector<Term>> halves{};
  std::vector<Term> facts{};
  /// All of them, or that each gives the other.
  Term relation = kernel::truth();

  /// That, over its range: `all k: first <= k -> k <= last -> relation`.
  Term formula = kernel::truth();
  /// That all which it mentions exists.
  std::vector<Term> values{};
  /// What it takes for granted, on which those two depend: subgradients, line searches, and that
  /// it is read of means.
  Hypotheses presumptions{};
};

struct Statement {
  Hypotheses givens{};
  /// One for each assertion. The formula of an `assume` that the kernel cannot say is `true`.
  std::vector<Line> lines{};
  /// That no constant of strong convexity is negative.
  std::vector<Term> constants{};
  /// All that a proof must derive.
  std::vector<Term> shows{};
};

/// Throws OutOfReach if the kernel cannot say a `step` or a `show`.
/// Of the `wanted` formulas, those that are laws of its noise are given too.
Statement statement_of(const Vocabulary& words, const std::vector<Term>& wanted = {});

/// `all k: …`, and not a formula about all points or numbers.
inline bool is_over_k(const Term& p) {
  return p.is(kernel::Op::for_all) && p.symbol().gives == kernel::Sort::whole;
}

/// A goal of a line, under its presumptions.
Term presuming(const Line& line, const Term& goal);

/// With the symbols that these have.
kernel::Claim claim_of(std::vector<Term> givens, std::vector<Term> shows);
void note_symbols(const Term& term, kernel::Symbols& symbols);

}  // namespace optcheck::properties::detail::statement
