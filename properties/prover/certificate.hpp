#pragma once

#include "properties/io/json_text.hpp"
#include "properties/language/verification.hpp"
#include "properties/prover/lifting.hpp"

// The certificate of a proof for every k: the text of the claim, its strict form, and the kernel's
// steps.

namespace optcheck::properties::detail::prover {

inline constexpr int certificate_format = 3;
/// Of a claim with parts: its text without steps, and a certificate for each.
inline constexpr int parts_certificate_format = 4;

std::string write_certificate(const thm::Theorem& theorem, const KernelProof& proof);

/// Or likewise, derivations for a reader.
std::string join_parts(const thm::Theorem& theorem, const std::vector<std::string>& certificates);
/// Those of its parts, or else itself.
std::vector<Json> parts_in(const Json& certificate);

KernelProof kernel_proof_in(const Json& certificate);

/// Of these formats, or of format 2, which is first translated.
bool is_for_every_k(const Json& certificate);

/// Throws InputError if it is no certificate.
Verification verify_derivations(const Json& certificate);

/// The axioms of classes that are not built in, which are among the givens of the claim.
std::vector<std::string> own_axioms_in(const thm::Theorem& theorem, const kernel::Claim& claim);
/// " It rests on the axiom …." Empty if there is none.
std::string resting_on(const std::vector<std::string>& axioms);

}  // namespace optcheck::properties::detail::prover
