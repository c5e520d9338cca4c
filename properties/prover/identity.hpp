#pragma once

#include "properties/tactics/scope.hpp"
#include "properties/windows/check.hpp"

namespace optcheck::properties::detail::prover {

/// The hypothesis of the source's key, at its index if it has one.
tactics::Step given_for(const windows::Source& source, const statement::Hypotheses& givens);

/// The goal of a duty, by the kernel's rules, from a derivation that has no cases. The context must
/// have the lines that it uses. Throws OutOfReach if some side condition is not shown.
tactics::Step by_identity(const kernel::Term& goal, tactics::Context context,
                          const windows::Obligation& obligation,
                          const windows::Derivation& derivation,
                          const statement::Hypotheses& givens);

}  // namespace optcheck::properties::detail::prover
