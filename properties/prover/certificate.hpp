#pragma once

#include "properties/io/json_text.hpp"
#include "properties/kernel/check.hpp"
#include "properties/language/verification.hpp"

// The certificate of a proof for every k: the text of the claim, and a derivation for each duty.

namespace optcheck::properties::detail::prover {

std::string write_certificate(const thm::Theorem& theorem, const kernel::Proof& proof);

bool has_derivations(const Json& certificate);

// These throw InputError if it is no certificate.
kernel::Proof proof_in(const Json& certificate);
Verification verify_derivations(const Json& certificate);

/// The axioms of classes that are not built in, to which a proof gives a weight.
std::vector<std::string> own_axioms_in(const thm::Theorem& theorem, const kernel::Proof& proof);
/// " It rests on the axiom …." Empty if there is none.
std::string resting_on(const std::vector<std::string>& axioms);

}  // namespace optcheck::properties::detail::prover
