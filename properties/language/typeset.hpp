#pragma once

#include "properties/language/theorem.hpp"

// A theorem as LaTeX, for KaTeX, Markdown and the terminal.

namespace optcheck::properties::detail::thm {

/// Without dollar signs.
std::string typeset(const Theorem& theorem, const Term& term);

// These are prose, with formulas between dollar signs.
std::string typeset(const Theorem& theorem, const Assertion& assertion);
std::string typeset_statement(const Theorem& theorem);
std::string typeset_hypotheses(const Theorem& theorem);

}  // namespace optcheck::properties::detail::thm
