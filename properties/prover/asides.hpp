#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::prover {

/// What a reader of a line may see without being told, as steps: that two of the sums so far are
/// one, and that what goes by induction falls. They are guesses, to be derived like any other line.
std::vector<thm::Line> asides_for(const thm::Assertion& line, const thm::Block& so_far);

}  // namespace optcheck::properties::detail::prover
