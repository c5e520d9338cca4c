#pragma once

#include "properties/claims/body.hpp"

namespace optcheck::properties::detail::thm {

/// The claim, with half of its cases from another body. An instance that does not say whose it is
/// goes to that one, so that a counterexample which was stored from it still opens.
Claim with_more_cases(Claim stated, const Body& more);

}  // namespace optcheck::properties::detail::thm
