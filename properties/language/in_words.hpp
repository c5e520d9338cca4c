#pragma once

#include "properties/language/theorem.hpp"

// A theorem as prose, with LaTeX between dollar signs.

namespace optcheck::properties::detail::thm {

std::string typeset(const Theorem& theorem, const Assertion& assertion);
std::string typeset_statement(const Theorem& theorem);
std::string typeset_hypotheses(const Theorem& theorem);

/// What a line declares or defines, such as "f is convex". Empty if it says nothing.
std::string clause_for(const Theorem& theorem, const Line& line);

/// "for k ≥ 1" or "at k = N". Empty if it has no k.
std::string range_in_words(const Theorem& theorem, const Assertion& assertion);

/// "a, b and c".
std::string enumerated(std::vector<std::string> items);

}  // namespace optcheck::properties::detail::thm
