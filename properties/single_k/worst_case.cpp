#include "properties/single_k/worst_case.hpp"

#include "properties/semidefinite/realise.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/semidefinite/working_set.hpp"

namespace optcheck::properties::detail {

namespace {

/// The ends are to meet within this share, so that a tight bound is seen to be tight.
constexpr double wanted_width = 1e-5;

class Encloser {
 public:
  Encloser(const Enclosable& program, const Runner& runner, Ends& known)
      : program_(program),
        runner_(runner),
        inequalities_(program.inequalities),
        known_(known),
        work_left_(program.work) {}

  void run() {
    std::optional<WorkingSet> working;
    for (const Precision precision : {Precision::plain, Precision::twofold, Precision::fourfold}) {
      // Solutions that never came near an optimum say little about which inequalities matter.
      if (!has_converged_) working.emplace(inequalities_);
      refine(*working, precision);
      if (is_within(wanted_width)) break;
      // The last digit of a value that is settled is not worth much work.
      if (is_within(settled_within))
        work_left_ = std::min(work_left_, usual_work / (working->had_reserve() ? 300 : 30));
    }
  }

 private:
  bool is_within(double width) const { return known_.is_within(width); }

  void refine(WorkingSet& working, Precision precision) {
    const auto can_afford = [&] { return working.cost(precision) <= work_left_; };
    for (bool has_retried = false; can_afford();) {
      const auto estimates = working.solve(precision, work_left_, program_.basis, program_.idle);
      if (estimates.empty()) {
        if (working.add_all()) continue;
        return;
      }
      const Estimate& best = estimates.front();
      const bool is_converged = best.gap < 1e-5;
      has_converged_ = has_converged_ || is_converged;
      const bool is_informative = is_converged || (best.multipliers.empty() && !known_.upper);
      if (is_informative && working.add_broken(best, 1e-3) && can_afford()) continue;
      certify(estimates);
      if (program_.realise) attain(estimates);
      if (is_within(wanted_width)) return;
      // Late arrivals from the reserve may have spoilt the path, so they are there from the start.
      if (precision == Precision::plain && working.had_reserve() && !is_within(settled_within) &&
          (working.add_all() || !std::exchange(has_retried, true)))
        continue;
      if (!is_converged || !working.add_broken(best, 1e-8)) return;
    }
  }

  /// The first estimate that stands the exact check.
  void certify(const std::vector<Estimate>& estimates) {
    for (const Estimate& estimate : estimates) {
      const Rational bound = rounded_up(estimate.bound);
      if (estimate.multipliers.empty() || (known_.upper && *known_.upper <= bound) ||
          !program_.may_keep(bound, estimate.multipliers) ||
          flaw_in(inequalities_, bound, estimate.multipliers, Singular::refused)) {
        continue;
      }
      known_.upper = bound;
      known_.multipliers = estimate.multipliers;
      return;
    }
  }

  std::optional<double> reached(const Trial& trial) const {
    return trial.counts() ? program_.reached(trial.ledger) : std::nullopt;
  }

  /// A solution near the optimum has ties, which rounding may break the easy way. So each is run in
  /// double, and then the most promising few in high precision.
  void attain(const std::vector<Estimate>& estimates) {
    constexpr int most_tries = 3;
    const double upper = known_.upper ? known_.upper->get_d() : infinity<double>();
    std::multimap<double, Instance> by_distance;
    for (const Estimate& estimate : estimates) {
      // A run keeps only the fields that the claim draws.
      Trial trial = runner_.run(program_.realise(estimate.worst), in_double);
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
      const auto is_blurred = [](const Site& site) {
        return site.last && !(site.last->left > 1e12L * site.last->allowance);
      };
      const std::vector<Site>& sites = judgement.trial.ledger.sites;
      if (std::any_of(sites.begin(), sites.end(), is_blurred)) continue;
      known_.digits = settings.digits;
      known_.attained = value;
      known_.run = std::move(judgement);
    }
  }

  const Enclosable& program_;
  const Runner& runner_;
  const Inequalities& inequalities_;
  Ends& known_;
  double work_left_;
  bool has_converged_ = false;
};

}  // namespace

void narrow_ends(const Enclosable& program, const Runner& runner, Ends& ends) {
  const WorkingPrecision precision(proof_digits);
  Encloser(program, runner, ends).run();
}

std::pair<Ends, std::optional<Certificate>> enclose_worst_case(const Question& question,
                                                               const Runner& runner) {
  const Inequalities inequalities = inequalities_of(question.guarantee);
  const auto certificate_of = [&](const Rational& bound, const Multipliers& multipliers) {
    Certificate certificate{question.bound.typed.method, question.bound.step_text,
                            question.bound.typed.mu, question.guarantee, multipliers};
    certificate.guarantee.bound = bound;
    return certificate;
  };
  Ends ends;
  narrow_ends(
      {inequalities,
       question.guarantee.mu > 0 ? Estimation::Basis::points : Estimation::Basis::answers,
       [&](const Configuration& worst) { return realise(question.guarantee, inequalities, worst); },
       [&](const Ledger& ledger) -> std::optional<double> {
         const Peak* const peak = ledger.peak_at(question.k());
         if (peak == nullptr || !peak->is_true_ratio || !(peak->ratio > 0)) return std::nullopt;
         return question.measure_at(peak->ratio);
       },
       [&](const Rational& bound, const Multipliers& multipliers) {
         return is_within_limits(certificate_of(bound, multipliers));
       }},
      runner, ends);
  const auto certificate =
      ends.upper ? std::optional(certificate_of(*ends.upper, ends.multipliers)) : std::nullopt;
  return {std::move(ends), certificate};
}

}  // namespace optcheck::properties::detail
