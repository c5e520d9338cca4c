#pragma once

#include "properties/language/theorem.hpp"

// A subgradient, and the answer of a linear oracle, need not be unique, and a subgradient need not
// exist. This says which calls make one choice, and which subgradients a line takes for granted.

namespace optcheck::properties::detail::thm {

/// Sets Node::choice. The steps, and the `let`s that only they use, change nothing in the
/// statement.
void assign_choices(Theorem& theorem);

/// Sets Assertion::presumed. A `show` presumes the subgradients that it names. A `step` presumes
/// those that every `show` does, and those that both it and some `show` name.
void assign_presumptions(Theorem& theorem);

/// Whether the call is among them. One with an index stands for itself at every index.
bool is_presumed(const Node& call, const std::vector<Node>& presumed);

/// The call is that of a `let`, and a `let` above it has the very same formula.
bool repeats_a_let(const Theorem& theorem, const Node& call);

}  // namespace optcheck::properties::detail::thm
