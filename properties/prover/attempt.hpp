#pragma once

#include <functional>

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::prover {

/// The search for one claim's proof is given up after this much processor time.
inline constexpr int most_seconds = 60;

/// Opens the obstacle, where the search has found derivations that the kernel's rules do not
/// follow.
inline constexpr std::string_view not_for_the_kernel = "it is beyond the kernel: ";

/// What came of trying to prove a theorem for every k. At most one of the first three is filled.
struct Attempt {
  std::string certificate{};  ///< One that `verify` has accepted.
  std::string axiom{};        ///< That the theorem restates.
  std::string obstacle{};
  std::optional<int> stuck_at{};  ///< The assertion that the obstacle is in, if it is in one.

  // Beside a certificate.
  std::string derivations{};              ///< For a reader.
  std::vector<std::string> own_axioms{};  ///< That it rests on.

  bool is_complete() const { return !certificate.empty(); }
};

Attempt attempt_proof(const thm::Theorem& theorem);

/// Each in a process of its own, so that a limit or a crash costs only its own proof.
std::vector<Attempt> attempt_proofs(const std::vector<const thm::Theorem*>& theorems, int jobs);

}  // namespace optcheck::properties::detail::prover
