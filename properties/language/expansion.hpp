#pragma once

#include "properties/language/theorem.hpp"

// Functions and matrices that are given by formulas are no values of the language. They are written
// out, in terms of those that are declared.

namespace optcheck::properties::detail::thm {

/// Of names, numbers and operations, in one formula that has been written out.
inline constexpr int largest_expansion = 20'000;

bool is_matrix(const Theorem& theorem, const Term& term);

/// With no `let` of a function or a matrix in it, each matrix applied to a point, and each search
/// for a step as a power. Throws Mistake.
Term expanded(const Theorem& theorem, const Term& term);

}  // namespace optcheck::properties::detail::thm
