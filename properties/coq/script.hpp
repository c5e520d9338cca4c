#pragma once

#include "properties/coq/names.hpp"
#include "properties/kernel/proof.hpp"

namespace optcheck::properties::detail::coq {

/// The tactic that proves a given of the claim, from the hypotheses of the theorem.
using Derivation = std::function<std::string(const Term& given)>;

/// The kernel's steps as a script: natural deduction, with each fact in the outermost block that
/// has its assumptions. It ends by proving the conjunction of the goals, which are among the shows.
std::string script_of(const kernel::Claim& claim, const std::vector<std::string>& steps,
                      const std::vector<Term>& goals, Names& names, bool has_real_exponents,
                      const Derivation& derivation);

}  // namespace optcheck::properties::detail::coq
