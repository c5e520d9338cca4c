#pragma once

#include "properties/prover/lifting.hpp"

// A proof for every k as a file that Coq checks. Its theorem is written from the claim, and only
// its script from the kernel's steps. So Coq trusts nothing of the kernel.

namespace optcheck::properties::detail::coq {

/// `name` is an identifier. Throws OutOfReach for a step that has no translation.
std::string theorem_file(const std::string& name, const thm::Theorem& theorem,
                         const prover::KernelProof& proof);

}  // namespace optcheck::properties::detail::coq
