#pragma once

#include "properties/io/json_text.hpp"
#include "properties/windows/check.hpp"

// Derivations as text: what a reader is shown, and what a certificate of format 2 holds.

namespace optcheck::properties::detail::prover {

/// With the text of the claim.
std::string write_derivations(const thm::Theorem& theorem, const windows::Proof& proof);

/// Throws InputError if it has none.
windows::Proof proof_in(const Json& derivations);

}  // namespace optcheck::properties::detail::prover
