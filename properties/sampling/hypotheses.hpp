#pragma once

#include "properties/sampling/solver.hpp"

namespace optcheck::properties::detail::thm {

/// One that is not part of the interval of a number.
inline bool is_hypothesis(const Assertion& line) {
  return line.is(Keyword::assume) && !line.is_in_limits;
}

bool needs_free_sequence(const Theorem& theorem, const Assertion& line);

/// Makes a case of K steps meet the `assume` lines, by moving its free values if it has to. Throws
/// HypothesisNotMet if it cannot. The ledger is told which of them are met only trivially.
template <class T>
void meet_hypotheses(const Prepared& prepared, Case<T>& instance, int K, Ledger& ledger);

/// A hypothesis about every k does not end with the run. Throws Meaningless if it fails soon after.
void require_lasting_hypotheses(const Prepared& prepared, Case<Real>& instance, int K,
                                bool is_reported);

}  // namespace optcheck::properties::detail::thm
