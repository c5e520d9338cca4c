#pragma once

#include "properties/engine/result.hpp"
#include "properties/engine/settings.hpp"

namespace optcheck::properties {

/// Tries a claim on random cases in double, searches for its worst case, and runs the closest calls
/// again in high precision. It runs in this process; see isolate.hpp for a claim that may crash.
Result examine(const Claim& claim, const Settings& settings = {});

/// Judges one stored instance in high precision. Throws InputError if the data does not fit the
/// claim.
Result replay(const Claim& claim, const Instance& instance, const Settings& settings = {});

}  // namespace optcheck::properties
