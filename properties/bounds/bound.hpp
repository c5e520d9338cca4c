#pragma once

#include <optional>
#include <string>

#include "properties/claims/claim.hpp"
#include "properties/engine/settings.hpp"

// Use:
//
//   const Bound bound{"fista", "gap <= 2*L*R^2/(k+1)^2"};
//   const Result result = examine(claim_of(bound), settings_for(bound));

namespace optcheck::properties {

inline constexpr int largest_k = 200;
inline constexpr int effort_for_bounds = 4;

/// The id of every claim that is made from a Bound.
inline constexpr const char* bound_id = "try";

/// The claim that the bound holds. This, and examining the claim, throw InputError for a bound that
/// means nothing: a name that the method lacks, a step that is not positive, a side that is NaN.
Claim claim_of(const Bound& bound);

/// Settings that search every k of the bound's range, with enough digits to read its literals.
Settings settings_for(const Bound& bound);

/// The bound that a claim or its counterexample was made from. Throws InputError if it is no such
/// recipe.
Bound bound_from(const std::map<std::string, std::string>& recipe);

}  // namespace optcheck::properties
