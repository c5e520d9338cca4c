#pragma once

#include "properties/programs/program.hpp"

// The inequalities that a theorem shows, one at a time and at one k.

namespace optcheck::properties::detail::thm {

/// A line without k speaks of every one.
bool speaks_of(const Theorem& theorem, const Assertion& line, int k);

/// One whose sides have no ratio as they are written is balanced.
Target target_of(const Theorem& theorem, int assertion, int fact, int k);

/// Of the `show`s that speak of this k.
std::vector<Target> targets_at(const Theorem& theorem, int k);

/// The theorem with its hypotheses, and this one inequality at this one k.
Theorem narrowed(Theorem theorem, const Target& target);

/// With each free number held at the program's value, so that no hypothesis is met by moving it.
Theorem at_numbers_of(Theorem theorem, const Program& program);

/// What a program's bound says: at its numbers, left ≤ bound·right, or so for their squares.
Theorem bound_as_theorem(const Theorem& theorem, const Target& target, const Program& program,
                         const Rational& bound);

/// False if no values of the numbers are found that meet them at its k.
bool can_meet_hypotheses(const Theorem& theorem, const Target& target);

}  // namespace optcheck::properties::detail::thm
