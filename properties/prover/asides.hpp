#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::prover {

/// What a reader of a line may see without being told, as steps: that two of the sums so far are
/// one, each link of a chain, and that what goes by induction falls. They are guesses, to be
/// derived like any other line.
std::vector<thm::Line> asides_for(const thm::Assertion& line, const thm::Block& so_far);

/// Of V[k + 1] + a[k] ≤ V[k], however it is arranged: V[k] + Σ a[i] ≤ V[0].
std::optional<thm::Line> telescoped(const thm::Theorem& theorem, const thm::Assertion& line);

/// Of a[k + 1] ≤ a[k]: k·a[k] ≤ a[1] + … + a[k].
std::optional<thm::Line> compared_with_last(const thm::Theorem& theorem,
                                            const thm::Assertion& line);

}  // namespace optcheck::properties::detail::prover
