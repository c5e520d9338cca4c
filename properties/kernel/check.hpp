#pragma once

#include "properties/kernel/obligation.hpp"

// The kernel: all that a proof for every k rests on, beside the reading of its theorem. It has no
// search and no floating point. Read check.cpp, obligation.cpp, classes.cpp, axioms.cpp and
// unknowns.cpp, then window.cpp with sequences.cpp, variables.cpp and existence.cpp, and last
// signs.cpp and field.cpp.

namespace optcheck::properties::detail::kernel {

/// weight·‖Σ coefficient·vector‖². Numbers are formulas, and vectors are their names.
struct Square {
  std::string weight;
  std::vector<std::pair<std::string, std::string>> terms;
};

/// The goal is the sum of some facts with weights, of some squares, and of a number. Or else there
/// are two cases: first at the closed end of a number's interval, and then away from it.
struct Derivation {
  Span span = Span::none;
  std::vector<std::pair<std::string, std::string>> weights{};  ///< By Fact::key.
  std::vector<Square> squares{};
  std::string rest = "0";
  bool is_rearranged = false;  ///< See Duty.

  Restriction end{};
  std::vector<Derivation> cases{};
};

struct LineProof {
  bool is_stepped = false;
  std::vector<Derivation> derivations{};  ///< One for each duty.
};

/// One for each `step` and `show`, in their order.
using Proof = std::vector<LineProof>;

/// What is wrong, or nothing if the derivation gives the goal. It must have no cases.
std::optional<std::string> flaw_in(const Obligation& obligation, const Derivation& derivation);

/// What is wrong, or nothing if every line is proved.
std::optional<std::string> flaw_in(const thm::Theorem& theorem, const Proof& proof);

/// The axiom that a `show` without k merely restates, if there is one. It says nothing of the other
/// lines: once those are derived too, the claim is called assumed and not proved.
std::optional<std::string> axiom_restated_by(const thm::Theorem& theorem);

}  // namespace optcheck::properties::detail::kernel
