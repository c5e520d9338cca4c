#pragma once

#include "properties/language/resolver.hpp"

// Declarations that say more than a class does: matrices, noises that pick a term or a block,
// indicators and conjugates, and sequences that start before 0.

namespace optcheck::properties::detail::thm {

/// The new names in norm(M), term(f, n) and block(n).
void declare_special_numbers(Theorem& theorem);

/// Once the functions have their classes.
void read_special_symbols(Theorem& theorem, Resolver& resolver);

/// What is true of each indicator and conjugate, as `assume` lines.
std::vector<Line> meanings_of_special_symbols(const Theorem& theorem);

/// Once all that is asked of each function is known. Throws Mistake.
void require_special_symbols_fit(const Theorem& theorem);

/// Fills Symbol::earlier, but for the starts.
void declare_earlier_terms(Theorem& theorem, Resolver& resolver);
/// x[k − 1] as the term of an earlier sequence, if x starts before 0.
Node with_earlier_start(const Theorem& theorem, Node term);

}  // namespace optcheck::properties::detail::thm
