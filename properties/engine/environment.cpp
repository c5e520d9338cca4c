#include "properties/engine/environment.hpp"

#include <fmt/format.h>
#include <rapidcheck/detail/Configuration.h>

#include <cstdlib>

#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

template <class Whole>
void read_variable(const char* variable, Whole& value) {
  const char* const text = std::getenv(variable);
  if (text == nullptr) return;
  const auto number = number_in<Whole>(text);
  if (!number)
    throw InputError(fmt::format("{} is '{}', but it must be a whole number", variable, text));
  value = *number;
}

/// Its other keys are left alone. With `reproduce`, RapidCheck would pass a claim on no cases.
void read_rc_params(Settings& settings) try {
  const char* const text = std::getenv("RC_PARAMS");
  if (text == nullptr) return;
  rc::detail::Configuration defaults;
  defaults.testParams.seed = settings.seed;
  defaults.testParams.maxSuccess = settings.cases;
  const rc::detail::TestParams given = rc::detail::configFromString(text, defaults).testParams;
  settings.seed = given.seed;
  settings.cases = given.maxSuccess;
} catch (const rc::detail::ConfigurationException& error) {
  throw InputError(fmt::format("RC_PARAMS cannot be read: {}", error.what()));
}

}  // namespace

Settings settings_from_environment() {
  Settings settings;
  read_rc_params(settings);
  read_variable("OPTCHECK_SEED", settings.seed);
  read_variable("OPTCHECK_CASES", settings.cases);
  read_variable("OPTCHECK_DIGITS", settings.digits);
  if (settings.cases < 1)
    throw InputError(
        fmt::format("the number of cases is {}, but it must be at least 1", settings.cases));
  return settings;
}

std::string as_rc_params(const Settings& settings) {
  return fmt::format("RC_PARAMS='seed={} max_success={}'{}", settings.seed, settings.cases,
                     settings.digits == Settings().digits
                         ? ""
                         : fmt::format(" OPTCHECK_DIGITS={}", settings.digits));
}

}  // namespace optcheck::properties::detail
