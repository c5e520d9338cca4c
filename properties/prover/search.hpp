#pragma once

#include "properties/windows/check.hpp"

// Finds the derivations that the kernel then checks. It knows no claim and no method.

namespace optcheck::properties::detail::prover {

/// A line with more facts than this about its points is not tried.
inline constexpr std::size_t most_facts = 400;

struct Search {
  windows::Proof proof;  ///< Of the lines up to the first that has none.
  /// That line, among the theorem's assertions; and why it has none.
  std::optional<int> stuck_at{};
  std::string reason{};
  /// What the proof is of: the theorem, with `by induction` after each line that needed it.
  thm::Theorem theorem{};
};

Search search_for_proof(const thm::Theorem& theorem);

}  // namespace optcheck::properties::detail::prover
