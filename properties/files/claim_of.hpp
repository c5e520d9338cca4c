#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// What becomes of a formula that turns out to have no value on some case.
enum class IfMeaningless { be_inconclusive, refuse };

/// The claim that a theorem makes: typeset, and with a body that samples it.
Claim claim_of(Theorem theorem, IfMeaningless policy = IfMeaningless::be_inconclusive);

}  // namespace optcheck::properties::detail::thm
