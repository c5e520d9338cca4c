#pragma once

#include "properties/windows/obligation.hpp"

// A derivation as a reader sees it, and as the search finds it: facts with weights, and squares.
// Nothing here is trusted. prover/lifting.hpp has the kernel derive the same.

namespace optcheck::properties::detail::windows {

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

// These throw OutOfReach if the window has no such thing.
const Fact& fact_named(const Window& window, const std::string& key);
Vec vector_in(const Window& window, const Square& square);

/// What is wrong, or nothing if the derivation gives the goal. It must have no cases.
std::optional<std::string> flaw_in(const Obligation& obligation, const Derivation& derivation);

/// What is wrong, or nothing if every line is proved.
std::optional<std::string> flaw_in(const thm::Theorem& theorem, const Proof& proof);

/// The axiom that a `show` without k merely restates, if there is one. It says nothing of the other
/// lines: once those are derived too, the claim is called assumed and not proved.
std::optional<std::string> axiom_restated_by(const thm::Theorem& theorem);

}  // namespace optcheck::properties::detail::windows
