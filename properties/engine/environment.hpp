#pragma once

#include "properties/engine/settings.hpp"

namespace optcheck::properties::detail {

/// The settings of a test: `seed` and `max_success` of RC_PARAMS, and over them OPTCHECK_SEED,
/// OPTCHECK_CASES and OPTCHECK_DIGITS. Throws InputError.
Settings settings_from_environment();

/// The variables that give these settings again, as they are typed before a command.
std::string as_rc_params(const Settings& settings);

}  // namespace optcheck::properties::detail
