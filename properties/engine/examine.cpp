#include "properties/engine/examine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "properties/claims/body.hpp"
#include "properties/data/shrink.hpp"
#include "properties/engine/beyond.hpp"
#include "properties/engine/examples.hpp"
#include "properties/engine/far_scales.hpp"
#include "properties/engine/fitted_settings.hpp"
#include "properties/engine/search.hpp"
#include "properties/engine/shortlist.hpp"
#include "properties/engine/strict_bounds.hpp"
#include "properties/engine/tally.hpp"
#include "properties/engine/witness.hpp"

namespace optcheck::properties {

namespace detail {
namespace {

void record_tightness(const Ledger& ledger, const Settings& settings, Result& result) {
  for (const Peak& peak : ledger.peaks) {
    if (peak.is_evidence()) {
      result.tightness = std::max(result.tightness.value_or(peak.ratio), peak.ratio);
    }
    if (peak.is_true_ratio && peak.k &&
        std::count(settings.search_at.begin(), settings.search_at.end(), *peak.k) > 0) {
      double& known = result.tightness_by_k.try_emplace(*peak.k, peak.ratio).first->second;
      known = std::max(known, peak.ratio);
    }
  }
}

/// Writes the verdict on a transcribed instance, unless it is sound.
void record_finding(const Runner& runner, const Judgement& judgement, Result& result) {
  record_tightness(judgement.trial.ledger, runner.settings(), result);
  if (refutes(runner.claim(), judgement.finding)) {
    result.verdict = Verdict::refuted;
    result.counterexample = write_up(runner, judgement.trial);
  } else if (judgement.finding == Finding::undecided) {
    result.reason = judgement.doubt;
    result.undecided = write_up(runner, judgement.trial);
  }
}

/// The examination of a claim that every instance must satisfy.
class Examination {
 public:
  explicit Examination(const Runner& runner)
      : runner_(runner),
        settings_(runner.settings()),
        result_{.id = runner.claim().id, .expected = runner.claim().expected},
        tally_(runner, result_),
        search_(runner, [this](const Trial& trial) {
          if (!is_likely_false_alarm(trial)) follow_up(trial);
          return is_settled();
        }) {}

  Result run() {
    sample();
    if (!is_settled()) recheck_closest_calls();
    if (!is_settled()) search();
    if (has_exact_worst_cases()) try_suspects(runner_.claim().body->suspects());
    if (has_exact_worst_cases()) try_far_scales();
    if (const std::optional<Violation> violation = follow_long_runs()) {
      report(*violation);
      return std::move(result_);
    }
    if (has_exact_worst_cases()) look_ahead();
    if (runner_.claim().expected == Verdict::refuted) persist();
    conclude();
    return std::move(result_);
  }

 private:
  /// After this many instances that high precision cannot decide, more will not help.
  static constexpr int most_doubts = 20;

  bool is_settled() const { return worst_ == Finding::statement_broken || doubts_ >= most_doubts; }

  void sample() {
    for (; tally_.wants_more() && !is_settled(); ++drawn_) {
      const Trial trial = runner_.draw(drawn_);
      if (!tally_.count(trial)) continue;
      if (!trial.is_clean()) follow_up(trial);
      shortlist_.consider(drawn_, trial.ledger);
      search_.consider(trial);
      const Field* const K = trial.instance.find("K");
      if (K != nullptr && K->range.kind == Range::Kind::horizon) horizon_ = K->range;
    }
  }

  std::optional<Violation> follow_long_runs() {
    if (!horizon_ || settings_.search_effort == 0 || !settings_.looks_past_the_samples ||
        doubts_ > 0 || refutes(runner_.claim(), worst_))
      return std::nullopt;
    Followed followed = look_past_the_sample(runner_, *horizon_, search_.families(), result_);
    reached_in_long_runs_ = followed.largest_ratio;
    return std::move(followed.violation);
  }

  /// A claim that is known to be false gets many more of the same draws before it is let off, so
  /// that a rare counterexample does not make its test depend on the seed.
  void persist() {
    for (const std::uint64_t last = drawn_ + 20'000; drawn_ < last && !is_settled(); ++drawn_) {
      const Trial trial = runner_.draw(drawn_);
      if (tally_.count(trial) && !trial.is_clean()) follow_up(trial);
    }
  }

  void search() {
    search_.run();
    result_.searched_cases = search_.evaluations();
    // Rounding the best to plain numbers is what lands it exactly on a bound that is tight.
    const auto& champions = search_.champions();
    const auto rank = [](const auto& entry) {
      return std::pair(entry.first != 0, std::round(entry.second.ratio * 1e5));
    };
    const auto best =
        std::max_element(champions.begin(), champions.end(),
                         [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    if (best != champions.end() && !is_settled()) {
      recheck(simplest_as_tight(runner_, best->second.instance, best->first));
    }
    for (const auto& [k, champion] : champions) {
      if (!is_settled()) recheck(champion.instance);
    }
  }

  /// They are worst for the claim's own recurrence, so they say little of other code under test.
  bool has_exact_worst_cases() const {
    return runner_.claim().body->suspects && settings_.search_effort > 0 &&
           settings_.looks_past_the_samples && !settings_.subject && !settings_.only_double &&
           settings_.pinned.fields.empty() && !is_settled();
  }

  void try_suspects(const std::vector<Instance>& suspects) {
    for (const Instance& instance : suspects) {
      if (is_settled()) break;
      const Judgement judgement = judge(runner_, instance);
      if (judgement.finding == Finding::statement_broken) recheck(instance);
      if (judgement.finding == Finding::sound && attains_strict_bound(judgement.trial.ledger))
        result_.reason =
            "its exact worst case attains the bound, to the accuracy of the solver, and the "
            "inequality is strict";
    }
  }

  void try_far_scales() {
    std::vector<Instance> starts;
    for (const auto& [k, champion] : search_.champions()) {
      if (k <= 2) starts.push_back(champion.instance);
    }
    if (const auto culprit = refutation_at_far_scale(runner_, std::move(starts))) recheck(*culprit);
  }

  void look_ahead() {
    const Body::Outlook outlook = runner_.claim().body->outlook(reached_in_long_runs_);
    try_suspects(outlook.suspects);
    if (result_.reason.empty()) result_.reason = outlook.doubt;
  }

  /// The shortlist, and then a share of cases in the order drawn, which assumes nothing.
  void recheck_closest_calls() {
    const int wanted = std::min(settings_.high_precision_cases, result_.cases);
    std::vector<std::uint64_t> indices = shortlist_.ranked();
    indices.resize(std::min<std::size_t>(indices.size(), wanted * 4 / 5));
    int rechecked = 0;
    const auto recheck_case = [&](std::uint64_t index) {
      const Trial trial = runner_.draw(index);
      if (trial.counts() && !is_settled() && recheck(trial.instance)) ++rechecked;
    };
    for (const std::uint64_t index : indices) recheck_case(index);
    for (std::uint64_t index = drawn_; index-- > 0 && rechecked < wanted && !is_settled();) {
      if (std::count(indices.begin(), indices.end(), index) == 0) recheck_case(index);
    }
    if (rechecked == 0 && wanted > 0) unconfirmed_ = true;
  }

  /// A hypothesis that was solved for is met only to rounding, and the search climbs on what that
  /// leaves. So ever fewer of such runs are followed up: a true breach comes many times in a row.
  bool is_likely_false_alarm(const Trial& trial) {
    if (trial.ledger.solved_for == nullptr) return false;
    if (alarms_to_skip_-- > 0) return true;
    alarms_to_skip_ = ++alarms_ / 2;
    return false;
  }

  /// A run in double that was not clean. Once a step is known to break, only the statement matters.
  void follow_up(const Trial& trial) {
    if (worst_ < Finding::step_broken || trial.breaches_statement()) recheck(trial.instance);
  }

  /// Returns whether the instance is a case of the claim in high precision too.
  bool recheck(const Instance& instance) {
    const Judgement judgement = judge(runner_, instance);
    if (judgement.finding == Finding::not_a_case) return false;
    tally_.confirm(judgement.trial);
    if (judgement.finding == Finding::undecided && doubts_++ == 0) doubted_ = instance;
    if (judgement.finding > worst_) {
      worst_ = judgement.finding;
      culprit_ = judgement.trial.instance;
    }
    record_tightness(judgement.trial.ledger, settings_, result_);
    keep_if_tightest(judgement.trial);
    nears_strict_bound_ = nears_strict_bound_ || attains_strict_bound(judgement.trial.ledger);
    return true;
  }

  /// Of those that are equally tight to six digits, the simplest.
  void keep_if_tightest(const Trial& trial) {
    const Peak* const peak = trial.ledger.tightest();
    if (peak == nullptr) return;
    const double margin = tightest_ ? 1e-6 * std::abs(tightest_->ratio) : 0;
    if (!tightest_ || peak->ratio > tightest_->ratio + margin ||
        (peak->ratio >= tightest_->ratio - margin &&
         complexity(trial.instance) < complexity(tightest_->instance))) {
      tightest_ = {peak->ratio, trial.instance};
    }
  }

  void report(Finding finding, const Instance& instance, const Runner& runner) {
    const Judgement judgement = judge(runner, simplest_with(runner, finding, instance), true);
    tally_.cover(judgement.trial);
    record_finding(runner, judgement, result_);
  }

  void report(const Violation& violation) {
    Settings settings = settings_;
    settings.digits = violation.digits;
    const Coverage sampled = result_.covered;
    report(violation.finding, violation.instance, runner_.with(settings));
    result_.covered = {sampled.k, sampled.dimensions, result_.covered.k->second};
  }

  std::string doubt_about_ties() const {
    if (nears_strict_bound_ && has_equation_at_each_step(runner_.claim()))
      return "a run that meets its equations comes within 0.1% of the bound, and the inequality is "
             "strict";
    for (const auto& [k, champion] : search_.champions()) {
      if (touches_strict_bound(runner_, champion.instance, k)) return touching_reason;
    }
    return "";
  }

  /// Why it may be false though no instance broke it. A proof answers any such doubt.
  std::string doubt_past_the_samples() const {
    if (!settings_.looks_past_the_samples) return "";
    const Body& body = *runner_.claim().body;
    const bool is_as_stated = has_exact_worst_cases() && settings_.cut.factor == 1;
    std::string doubt = result_.reason;
    if (doubt.empty()) doubt = doubt_about_ties();
    if (doubt.empty() && horizon_ && horizon_->highest >= longest_run)
      doubt = doubt_about_order(result_);
    if (doubt.empty() && is_as_stated && body.doubt)
      doubt = body.doubt(std::max(result_.tightness.value_or(0), reached_in_long_runs_));
    return !doubt.empty() && is_as_stated && body.is_proved && body.is_proved() ? "" : doubt;
  }

  void conclude() {
    if (refutes(runner_.claim(), worst_)) return report(worst_, culprit_, runner_);
    if (doubts_ > 0) return report(Finding::undecided, doubted_, runner_);
    const std::string shortfall = tally_.shortfall();
    result_.reason = !shortfall.empty() ? shortfall
                     : unconfirmed_     ? "no case met the hypotheses in high precision"
                                        : doubt_past_the_samples();
    if (!result_.reason.empty()) return;
    result_.verdict = Verdict::holds;
    if (tightest_)
      result_.tightest = write_up(runner_, judge(runner_, tightest_->instance, true).trial);
  }

  const Runner& runner_;
  const Settings& settings_;
  Result result_;
  Tally tally_;
  Shortlist shortlist_;
  Search search_;

  std::uint64_t drawn_ = 0;
  Finding worst_ = Finding::sound;
  Instance culprit_;
  int doubts_ = 0;
  int alarms_ = 0;
  int alarms_to_skip_ = 0;
  Instance doubted_;
  bool unconfirmed_ = false;
  bool nears_strict_bound_ = false;
  std::optional<Champion> tightest_;
  std::optional<Range> horizon_;
  double reached_in_long_runs_ = 0;
};

}  // namespace

Result result_of(const Runner& runner, const Judgement& judgement) {
  Result result{.id = runner.claim().id, .expected = runner.claim().expected};
  Tally(runner, result).count(judgement.trial);
  result.high_precision_cases = 1;
  record_finding(runner, judgement, result);
  if (!result.counterexample && !result.undecided) {
    result.verdict = Verdict::holds;
    result.tightest = write_up(runner, judgement.trial);
  }
  return result;
}

}  // namespace detail

Result examine(const Claim& claim, const Settings& settings) {
  const auto start = std::chrono::steady_clock::now();
  const Settings reaching =
      detail::reaching_first_k(claim, detail::reading_literals(claim, settings));
  const detail::Runner runner(claim, reaching);
  Result result = claim.kind == Kind::witness ? detail::find_witness(runner)
                                              : detail::Examination(runner).run();
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

Result replay(const Claim& claim, const Instance& instance, const Settings& asked) {
  const Settings settings = detail::reading_literals(claim, asked);
  const detail::Runner runner(claim, settings);
  Result result{.id = claim.id, .expected = claim.expected};
  const detail::Trial trial =
      runner.run(instance, 2 * settings.digits, true, detail::Source::Misfit::refuse);
  if (!detail::Tally(runner, result).count(trial)) {
    result.reason = "the instance does not meet the hypotheses";
    return result;
  }
  result.high_precision_cases = 1;
  if (claim.kind == Kind::witness) {
    if (detail::is_witness(runner, instance)) {
      result.verdict = Verdict::holds;
      result.witness = detail::write_up(runner, trial);
    } else {
      result.reason = "the instance is not a witness";
    }
    return result;
  }
  return detail::result_of(runner, detail::judge(runner, instance, true));
}

}  // namespace optcheck::properties
