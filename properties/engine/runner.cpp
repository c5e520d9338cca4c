#include "properties/engine/runner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "properties/claims/body.hpp"
#include "properties/io/words.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

namespace {

template <class T>
void run_body(const Body::In<T>& body, const Implementation<T>& code, Source& source, Trial& trial,
              Transcript* transcript) {
  Given<T> given(source, code, transcript);
  Check<T> check(trial.ledger, transcript);
  try {
    body(given, check);
  } catch (const HypothesisNotMet& failure) {
    trial.unmet = failure.which;
    trial.hypotheses_met = false;
    trial.ledger = {};
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    trial.error = *error.what() == '\0' ? "an exception with no message" : error.what();
  } catch (...) {
    trial.error = "an exception of unknown type";
  }
  for (const auto& [position, line] : std::exchange(trial.transcript.pending, {})) {
    trial.transcript.given[position] = line();
  }
}

}  // namespace

bool Trial::breaches_statement() const {
  return std::any_of(ledger.breaches.begin(), ledger.breaches.end(),
                     [&](const Breach& breach) { return ledger.in_statement(breach); });
}

bool Trial::has_only_ties() const {
  return std::all_of(ledger.breaches.begin(), ledger.breaches.end(),
                     [](const Breach& breach) { return breach.kind == Breach::Kind::tied; });
}

Runner::Runner(const Claim& claim, const Settings& settings)
    : claim_(claim),
      settings_(settings),
      stream_(stable_hash(claim.related.empty() ? claim.id : claim.related)),
      backtracks_(claim.theorem && claim.theorem->uses(thm::Node::Op::first_met)) {
  if (settings.digits < least_digits || settings.digits > most_digits) {
    throw InputError(fmt::format("digits = {}, but it must be from {} to {}", settings.digits,
                                 least_digits, most_digits));
  }
  if (settings.cases < 1) {
    throw InputError(fmt::format("cases = {}, but it must be at least 1", settings.cases));
  }
}

Trial Runner::draw(std::uint64_t index, int size, const Instance& kept) const {
  Dice dice(settings_.seed, stream_, index, size);
  return execute(kept, &dice, in_double, false, Source::Misfit::adapt);
}

Trial Runner::draw(std::uint64_t index) const {
  const Dice::Reach reach = index % 50 == 49 ? Dice::Reach::many_dimensions
                            : index % 3 == 2 ? Dice::Reach::whole_ranges
                                             : Dice::Reach::moderate;
  Dice dice(settings_.seed, stream_, index, static_cast<int>(index % 101), reach);
  // A step that is searched for jumps, so the search has no slope to climb to just past a jump.
  dice.has_fine_scales = backtracks_;
  return execute({}, &dice, in_double, false, Source::Misfit::adapt);
}

Runner Runner::with(const Settings& settings) const {
  Runner other(claim_, settings);
  other.is_unbounded_ = is_unbounded_;
  return other;
}

Runner Runner::unbounded() const {
  Runner other = *this;
  other.is_unbounded_ = true;
  return other;
}

Trial Runner::run(const Instance& instance, int digits, bool transcribe,
                  Source::Misfit misfit) const {
  return execute(instance, nullptr, digits, transcribe, misfit);
}

Trial Runner::watch(const Instance& instance, int digits, Scenery& scenery) const {
  return execute(instance, nullptr, digits, true, Source::Misfit::adapt, &scenery);
}

Trial Runner::execute(const Instance& preset, Dice* dice, int digits, bool transcribe,
                      Source::Misfit misfit, Scenery* scenery) const {
  if (settings_.heartbeat) settings_.heartbeat();
  Instance with_pins;
  if (!settings_.pinned.fields.empty()) {
    with_pins = preset;
    for (const Field& field : settings_.pinned.fields) with_pins.set(field);
  }
  Source source(with_pins.fields.empty() ? preset : with_pins, dice, misfit);
  source.is_unbounded = is_unbounded_;

  Trial trial;
  trial.ledger.cut = settings_.cut;
  trial.ledger.accuracy = settings_.accuracy;
  if (settings_.only_double) trial.ledger.largest_allowance = 1e90;
  trial.transcript.scenery = scenery;
  Transcript* const transcript = transcribe ? &trial.transcript : nullptr;
  const Subject* const subject = settings_.subject.get();
  if (digits == in_double || settings_.only_double) {
    run_body(claim_.body->in_double, subject != nullptr ? subject->in_double : library<double>(),
             source, trial, transcript);
  } else {
    const WorkingPrecision precision(digits);
    run_body(claim_.body->in_high_precision,
             subject != nullptr ? subject->in_high_precision : library<Real>(), source, trial,
             transcript);
  }
  if (trial.ledger.has_run_away) trial.error.clear();
  trial.dimension = source.dimension();
  trial.suggestions = source.take_suggestions();
  trial.instance = source.finish(trial.hypotheses_met && trial.error.empty());
  return trial;
}

}  // namespace optcheck::properties::detail
