#pragma once

#include "properties/claims/claim.hpp"
#include "properties/engine/settings.hpp"
#include "properties/language/syntax.hpp"

// What a claim's own text asks of the settings.

namespace optcheck::properties::detail {

/// The decimal places between the first and the last digit that the literals can affect.
int digits_spanned(const thm::Term& term);
int digits_of_literals(const Claim& claim);

/// A claim that is off by one of its own literals, as with 1 − 1e-60, is told from the true one.
Settings reading_literals(const Claim& claim, Settings settings);

/// A line that starts at a late k is searched there too, which also tunes the families for it.
Settings reaching_first_k(const Claim& claim, Settings settings);

}  // namespace optcheck::properties::detail
