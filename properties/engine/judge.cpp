#include "properties/engine/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "properties/engine/far_scales.hpp"

namespace optcheck::properties::detail {

namespace {

bool stands(const Breach& later, const Ledger& later_ledger, const Ledger& earlier_ledger) {
  const auto is_same = [&](const Breach& earlier) {
    return earlier.occurrence == later.occurrence && earlier.kind == later.kind &&
           earlier_ledger.sites[earlier.site].same_as(later_ledger.sites[later.site]) &&
           2 * later.excess >= earlier.excess;
  };
  return std::any_of(earlier_ledger.breaches.begin(), earlier_ledger.breaches.end(), is_same);
}

bool is_false(const Breach& breach) {
  return breach.kind == Breach::Kind::exceeded || breach.kind == Breach::Kind::not_finite;
}

/// The finding, if any of the trial's breaches that pass `test` refutes. Drops all the others.
template <class Test>
std::optional<Finding> refutation(Trial& trial, const Test& test) {
  Ledger& ledger = trial.ledger;
  std::vector<Breach> kept;
  std::copy_if(ledger.breaches.begin(), ledger.breaches.end(), std::back_inserter(kept),
               [&](const Breach& breach) { return is_false(breach) && test(breach); });
  if (kept.empty()) return std::nullopt;
  ledger.breaches = std::move(kept);
  return trial.breaches_statement() ? Finding::statement_broken : Finding::step_broken;
}

bool meets_hypotheses_as_drawn(const Trial& trial) {
  return trial.hypotheses_met && trial.ledger.solved_for == nullptr;
}

/// A tie that more digits do not narrow says nothing of its sides. A subgradient that is found
/// from a prox has half the digits of its point, so two such steps may leave none.
bool has_blind_tie(const Ledger& later, const Ledger& earlier) {
  return earlier.widest_tie > 0 && 2 * later.widest_tie >= earlier.widest_tie;
}

std::string doubt_about(const Trial& trial) {
  if (!trial.error.empty()) return "the check threw: " + trial.error;
  for (const Breach& breach : trial.ledger.breaches) {
    if (is_false(breach)) continue;
    const Location& place = trial.ledger.sites[breach.site].location;
    return fmt::format(
        "{} at {}:{}",
        breach.kind == Breach::Kind::tied ? "the sides of a strict inequality are equal" : "NaN",
        place.file, place.line);
  }
  return "";
}

}  // namespace

Judgement judge(const Runner& runner, const Instance& instance, bool transcribe) {
  // An overflow exists only in double, so that is where it is looked for.
  Trial screen = runner.run(instance, in_double, transcribe);
  const int stretch = digits_of_stretch(screen.instance);
  const auto is_overflow = [&](const Breach& breach) {
    return breach.kind == Breach::Kind::not_finite && stretch == 0;
  };
  if (const auto finding = refutation(screen, is_overflow)) return {*finding, std::move(screen)};

  // A term of one size may be added to the square of another.
  const int digits = std::min(runner.settings().digits + 2 * stretch, most_digits);
  Trial trial = runner.run(instance, digits, transcribe);
  // The third precision is for a true violation that rounding drowned at the first.
  for (int factor = 2; factor <= 4 && !trial.is_clean(); factor *= 2) {
    const Trial earlier = std::exchange(trial, runner.run(instance, factor * digits, transcribe));
    const auto is_standing = [&](const Breach& breach) {
      return stands(breach, trial.ledger, earlier.ledger);
    };
    if (const auto finding = refutation(trial, is_standing)) {
      // A term of a hypothesis may be too small for these digits.
      if (has_blind_tie(trial.ledger, earlier.ledger) ||
          (trial.ledger.leans_on_tie &&
           !meets_hypotheses_as_drawn(runner.run(instance, most_digits))))
        return {Finding::not_a_case, std::move(trial)};
      return {*finding, std::move(trial)};
    }
  }
  if (std::string doubt = doubt_about(trial); !doubt.empty()) {
    return {Finding::undecided, std::move(trial), std::move(doubt)};
  }
  trial.ledger.breaches.clear();
  const Finding finding = trial.counts() ? Finding::sound : Finding::not_a_case;
  return {finding, std::move(trial)};
}

bool is_witness(const Runner& runner, const Instance& instance) {
  const auto shows_at = [&](int factor) {
    const Trial trial = runner.run(instance, factor * runner.settings().digits);
    return trial.counts() && trial.is_clean();
  };
  return shows_at(2) && (shows_at(1) || shows_at(4));
}

}  // namespace optcheck::properties::detail
