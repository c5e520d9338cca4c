#pragma once

#include "properties/language/axioms.hpp"
#include "properties/statement/hypothesis.hpp"

namespace optcheck::properties::detail::statement {

/// What a theorem's declarations and classes give. Whatever the kernel cannot say is left out.
Hypotheses declarations_of(const Vocabulary& words);

/// An axiom is asked for by its place among those of its subject. It is about its points, and then
/// about a subgradient at each of these.
Key key_of_axiom(int subject, std::size_t place);
std::vector<int> subgradients_in(const thm::Symbol& subject, const thm::Inequality& axiom);

/// The terms of the objective, and then its set. Their slopes at x* sum to 0, which gives the last.
std::vector<int> parts_of_objective(const thm::Theorem& theorem);
/// Of any part but the last.
Term slope_at_minimiser(const Vocabulary& words, int id);

}  // namespace optcheck::properties::detail::statement
