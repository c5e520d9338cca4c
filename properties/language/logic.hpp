#pragma once

#include "properties/language/resolver.hpp"

// `for all`, classes and subgradients as assertions, and `iff` between those. Each becomes
// comparisons that hold for all values of some variables.

namespace optcheck::properties::detail::thm {

inline constexpr std::size_t most_bound_variables = 4;

/// Of a line's assertion, or of a side of its `iff`. The theorem gets a symbol for each variable.
/// Throws Mistake.
std::vector<Fact> facts_in(const Term& assertion, const Line& line, Theorem& theorem,
                           Resolver& resolver);

/// The assertions that a function or set is of some classes. Throws Mistake.
std::vector<Term> meaning_of_classes(const Term& assertion, const Line& line,
                                     const Theorem& theorem);

/// `assume f: convex` adds to the declaration of f.
void declare_assumed_classes(Block& block);

/// See Theorem::parts and Theorem::supposed.
std::vector<std::pair<Block, std::optional<Line>>> parts_of(const Theorem& theorem);

/// It names a formula that may be +∞ everywhere, as no declared function is.
bool may_be_improper(const Theorem& theorem, const Term& function);
/// As an assertion.
Term is_finite(const Term& value);

}  // namespace optcheck::properties::detail::thm
