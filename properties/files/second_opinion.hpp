#pragma once

#include "properties/engine/result.hpp"
#include "properties/language/theorem.hpp"
#include "properties/prover/attempt.hpp"

// The kernel and the sampler share only the reading of a claim. So where a line that the kernel has
// accepted is false on a sample, one of the two is at fault, and the claim's author is not.

namespace optcheck::properties::detail::prover {

/// It runs the recurrence, and not the library's code.
Claim as_sampled(thm::Theorem theorem);

/// Samples the statement and each line of its proof.
Result second_opinion(thm::Theorem theorem);

/// Whatever is proved of a class with no member says nothing. Double precision may see one that is
/// not there, so only a case in high precision counts.
bool lacks_members(const thm::Theorem& theorem, const Result& sampled);

/// For a result with a counterexample.
std::string disagreement_text(const Result& sampled);

/// A step is sampled less searchingly than a statement. So each that a proof has left out is
/// sampled as one, and the proof stands only if they all hold.
Attempt with_spare_steps_sampled(const thm::Theorem& theorem, Attempt attempt);

}  // namespace optcheck::properties::detail::prover
