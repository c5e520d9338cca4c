#include "properties/engine/witness.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "properties/engine/examples.hpp"
#include "properties/engine/tally.hpp"

namespace optcheck::properties::detail {

Result find_witness(const Runner& runner) {
  const Settings& settings = runner.settings();
  const long patience = 20L * std::max(settings.cases, 100);
  Result result{.id = runner.claim().id, .expected = runner.claim().expected};
  Tally tally(runner, result);
  std::optional<Instance> witness;
  std::string error;

  for (long index = 0; tally.wants_more() || (!witness && index < patience); ++index) {
    // One instance settles it, so there is no call for large or extreme ones.
    const Trial trial = runner.draw(index, static_cast<int>(index % 101));
    if (!tally.count(trial)) continue;
    if (error.empty()) error = trial.error;
    // As for any claim, a share of the cases is seen in high precision whatever double made of
    // them.
    const bool is_due = result.high_precision_cases < settings.high_precision_cases;
    if (witness ? !is_due : !is_due && !(trial.error.empty() && trial.has_only_ties())) continue;
    ++result.high_precision_cases;
    if (is_witness(runner, trial.instance) && !witness) witness = trial.instance;
  }

  if (!witness) {
    result.reason = result.cases == 0
                        ? tally.shortfall()
                        : fmt::format("none of {} cases is a witness{}{}", result.cases,
                                      error.empty() ? "" : ", and the check threw: ", error);
    return result;
  }
  result.verdict = Verdict::holds;
  result.witness =
      write_up(runner, runner.run(simplest_witness(runner, *witness), 2 * settings.digits, true));
  return result;
}

}  // namespace optcheck::properties::detail
