#pragma once

#include "properties/prover/attempt.hpp"
#include "properties/windows/check.hpp"

// Finds the derivations that the kernel then checks. It knows no claim and no method.

namespace optcheck::properties::detail::prover {

struct Search {
  /// What the proof is of. It has the hypotheses and the shows that were asked for. Its steps may
  /// be in another order, with some left out and some put in.
  thm::Theorem theorem;
  windows::Proof proof{};
  /// For each of its assertions, the one that was asked for, or that it was put in for.
  std::vector<int> origins{};
  std::vector<int> left_out{};
  std::vector<std::string> put_in{};

  /// If there is no proof: the first assertion that has no derivation, and why.
  std::optional<int> stuck_at{};
  std::string reason{};
};

Search search_for_proof(const thm::Theorem& theorem, const Allowance& allowance);

}  // namespace optcheck::properties::detail::prover
