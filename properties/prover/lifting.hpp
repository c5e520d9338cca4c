#pragma once

#include "properties/kernel/proof.hpp"
#include "properties/windows/check.hpp"

namespace optcheck::properties::detail::prover {

/// A claim in the kernel's strict form, with only the givens that its proof uses.
struct KernelProof {
  kernel::Claim claim;
  std::vector<std::string> steps;
};

/// Thrown where the kernel's rules do not follow a derivation.
struct NotLifted {
  std::optional<int> line;  ///< Among the assertions.
  std::string reason;
};

/// Derives each line by the kernel's rules, with the weights that the derivations give; and then
/// that all which the lines mention exists. The derivations must have no flaw.
KernelProof lifted(const thm::Theorem& theorem, const windows::Proof& proof);

/// All that the line mentions is shown to exist, if the lines are true.
bool has_values(const thm::Theorem& theorem, int line);

}  // namespace optcheck::properties::detail::prover
