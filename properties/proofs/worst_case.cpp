#include "properties/proofs/worst_case.hpp"

#include "properties/proofs/realise.hpp"
#include "properties/proofs/rounding.hpp"
#include "properties/proofs/working_set.hpp"

namespace optcheck::properties::detail {

namespace {

/// The ends are to meet within this share, so that a tight bound is seen to be tight.
constexpr double wanted_width = 1e-5;

/// In the units of cost_of_sdp. Work is counted and not timed, so that results can be repeated.
constexpr double work_allowed = 120;

class Encloser {
 public:
  Encloser(const Question& question, const Runner& runner)
      : question_(question), runner_(runner), inequalities_(inequalities_of(question.guarantee)) {}

  Enclosure run() {
    std::optional<WorkingSet> working;
    for (const Precision precision : {Precision::plain, Precision::twofold, Precision::fourfold}) {
      // Solutions that never came near an optimum say little about which inequalities matter.
      if (!has_converged_) working.emplace(inequalities_);
      refine(*working, precision);
      if (is_within(wanted_width)) break;
      // The last digit of a value that is settled is not worth much work.
      if (is_within(settled_within)) work_left_ = std::min(work_left_, work_allowed / 30);
    }
    return std::move(known_);
  }

 private:
  bool is_within(double width) const {
    return known_.certificate && known_.attained &&
           *known_.attained >= (1 - width) * known_.certificate->guarantee.bound.get_d();
  }

  double cost(const WorkingSet& working, Precision precision) const {
    return cost_of_sdp(static_cast<int>(working.names().size()), inequalities_.vectors, precision);
  }

  void refine(WorkingSet& working, Precision precision) {
    const auto basis =
        question_.guarantee.mu > 0 ? Estimation::Basis::points : Estimation::Basis::answers;
    const auto can_afford = [&] { return cost(working, precision) <= work_left_; };
    while (can_afford()) {
      work_left_ -= cost(working, precision);
      const auto estimates = Estimation(inequalities_, working.names(), basis).solve(precision);
      if (estimates.empty()) {
        if (working.add_all()) continue;
        return;
      }
      const Estimate& best = estimates.front();
      const bool is_converged = best.gap < 1e-5;
      has_converged_ = has_converged_ || is_converged;
      const bool is_informative = is_converged || (best.multipliers.empty() && !known_.certificate);
      if (is_informative && working.add_broken(best, 1e-3) && can_afford()) continue;
      certify(estimates);
      attain(estimates);
      if (is_within(wanted_width) || !is_converged || !working.add_broken(best, 1e-8)) return;
    }
  }

  /// The first estimate that stands the exact check.
  void certify(const std::vector<Estimate>& estimates) {
    for (const Estimate& estimate : estimates) {
      const Rational bound = rounded_up(estimate.bound);
      if (estimate.multipliers.empty() ||
          (known_.certificate && known_.certificate->guarantee.bound <= bound) ||
          flaw_in(inequalities_, bound, estimate.multipliers, Singular::refused)) {
        continue;
      }
      Certificate certificate{question_.bound.method, *question_.bound.step, question_.bound.mu,
                              question_.guarantee, estimate.multipliers};
      certificate.guarantee.bound = bound;
      if (!is_within_limits(certificate)) continue;
      known_.certificate = std::move(certificate);
      return;
    }
  }

  std::optional<double> reached(const Trial& trial) const {
    const Peak* const peak = trial.ledger.peak_at(question_.k());
    if (!trial.counts() || peak == nullptr || !peak->is_true_ratio || !(peak->ratio > 0))
      return std::nullopt;
    return question_.measure_at(peak->ratio);
  }

  /// A solution near the optimum has ties, which rounding may break the easy way. So each is run in
  /// double, and then the most promising few in high precision.
  void attain(const std::vector<Estimate>& estimates) {
    constexpr int most_tries = 3;
    const double upper =
        known_.certificate ? known_.certificate->guarantee.bound.get_d() : infinity<double>();
    std::multimap<double, Instance> by_distance;
    for (const Estimate& estimate : estimates) {
      // A run keeps only the fields that the claim draws.
      Trial trial =
          runner_.run(realise(question_.guarantee, inequalities_, estimate.worst), in_double);
      if (!trial.counts()) continue;
      const double distance = std::abs(1 - reached(trial).value_or(0) / upper);
      by_distance.emplace(std::min(distance, 0.5), std::move(trial.instance));
      if (distance < wanted_width / 3) break;
    }
    // A small worst case is the difference of terms that are not.
    Settings settings = runner_.settings();
    const double lost_digits =
        -std::log10(std::clamp(estimates.front().bound.get_d(), 1e-300, 1.0));
    settings.digits = std::clamp(30 + static_cast<int>(lost_digits), settings.digits, most_digits);
    int tries = 0;
    for (const auto& [distance, instance] : by_distance) {
      if (is_within(wanted_width) || ++tries > most_tries) return;
      Judgement judgement = judge(runner_.with(settings), instance, true);
      const std::optional<double> value = reached(judgement.trial);
      if (judgement.finding == Finding::undecided || value <= known_.attained) continue;
      const Reading& sides = judgement.trial.ledger.sites.front().last.value();
      if (!(sides.left > 1e12L * sides.allowance)) continue;
      known_.digits = settings.digits;
      known_.attained = value;
      known_.run = std::move(judgement);
    }
  }

  const Question& question_;
  const Runner& runner_;
  Inequalities inequalities_;
  Enclosure known_;
  double work_left_ = work_allowed;
  bool has_converged_ = false;
};

}  // namespace

Enclosure enclose_worst_case(const Question& question, const Runner& runner) {
  const WorkingPrecision precision(proof_digits);
  return Encloser(question, runner).run();
}

}  // namespace optcheck::properties::detail
