#pragma once

#include "properties/prover/budget.hpp"
#include "properties/windows/check.hpp"

namespace optcheck::properties::detail::prover {

/// A line with more facts than this about its points is not tried.
inline constexpr std::size_t most_facts = 400;

/// Derives an assertion from those above it, or else gives the `reason` why not. The theorem gets
/// `by induction` if the line needs that. Throws OutOfWork.
std::optional<windows::LineProof> derive_line(thm::Theorem& theorem, int line, Budget& budget,
                                              std::string& reason);

}  // namespace optcheck::properties::detail::prover
