#pragma once

#include "properties/language/theorem.hpp"

// Random points, with the inner product E⟨X, Y⟩, are themselves a space, on which X ↦ E f(X) is of
// the classes of f. So a formula that is linear in values and inner products can be read of their
// means.

namespace optcheck::properties::detail::thm {

void mark_random_symbols(Theorem& theorem);

/// That, and Fact::is_random and Assertion::sense. Throws Mistake if an interval or the constant of
/// a class depends on a noise.
void assign_senses(Theorem& theorem);

/// Read of means, the formula is its own mean.
bool commutes_with_mean(const Theorem& theorem, const Node& node);

/// If it is true of each outcome, then it is true as it is read of means.
bool passes_to_means(const Theorem& theorem, const Fact& fact);

}  // namespace optcheck::properties::detail::thm
