#include "properties/programs/outlook.hpp"

#include <fmt/format.h>

#include "properties/engine/judge.hpp"
#include "properties/language/axioms.hpp"
#include "properties/programs/exact_case.hpp"
#include "properties/programs/targets.hpp"
#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr double short_by = 1.05;
constexpr int probing_k = 6;
constexpr int last_exact_k = 48;

/// What a sequence goes on to add over so many doublings of k, if its differences keep their ratio.
/// That is exact for c + k⁻ᵖ, and for log k.
double further_change(double a, double b, double c, double doublings) {
  const double ratio = (c - b) / (b - a);
  if (!(ratio > 0 && ratio < 1)) return (c - b) * doublings;
  return (c - b) * ratio * (1 - std::pow(ratio, doublings)) / (1 - ratio);
}

class Forecast {
 public:
  Forecast(const Theorem& theorem, const Target& target, Body::Outlook& outlook)
      : theorem_(theorem),
        show_(theorem.assertions[target.assertion]),
        target_(target),
        outlook_(outlook) {
    first_k_ = std::max(show_.first_k, theorem.horizon < 0 ? 0 : theorem.lengths->lowest);
    if (theorem.lengths && theorem.lengths->highest)
      last_k_ = *theorem.lengths->highest - (theorem.horizon < 0 ? show_.ahead : 0);
    while (last_k_ > 0 && !speaks_of(theorem, show_, last_k_)) --last_k_;
    if (show_.is_at_last_k && theorem.horizon < 0) first_k_ = last_k_;
  }

  void make(double reached) {
    if (first_k_ > probing_k && attains_strict_bound_early()) {
      outlook_.doubt =
          "its exact worst case attains the bound at k = 6 and 12, and the inequality is strict";
      return;
    }
    if (last_k_ <= probing_k || !choose_numbers(reached)) return;
    for (int k = probing_k / 2; k <= std::min(last_exact_k, last_k_); k *= 2) {
      const std::optional<double> ratio =
          k == probing_k ? probed_.ratio : solved_at(k, numbers_, 0).ratio;
      if (!(ratio > 0)) break;
      ratios_.push_back(*ratio);
      k_ = k;
      if (ratios_.size() < 3) continue;
      if (!outlook_.suspects.empty() || (k >= first_k_ && !is_rising()) || predicted(1) < 0.85)
        break;
    }
    // Half of a predicted rise is trusted, and a fall may be twice as large.
    if (ratios_.size() < 3 || predicted(is_rising() ? 0.5 : 2) <= 1.001 ||
        ratios_.back() <= short_by * reached ||
        !(has_few_drawn_members(theorem_) || theorem_.has_noise() || is_attained()))
      return;
    outlook_.doubt = fmt::format(
        "its exact worst case is on its way past the bound: measured/bound is {:.4g} at k = {} and "
        "{:.4g} at k = {}, and no family for long runs is as bad",
        ratios_[ratios_.size() - 2], k_ / 2, ratios_.back(), k_);
  }

 private:
  Target target_at(int k) const {
    Target target = target_;
    target.k = k;
    return target;
  }

  ExactCase solved_at(int k, const Assignments& numbers, double floor) {
    ExactCase exact = exact_case(theorem_, target_at(k), numbers, floor);
    if (exact.ratio > 1 + 1e-6 && k >= first_k_ && speaks_of(theorem_, show_, k))
      outlook_.suspects.insert(outlook_.suspects.end(), exact.instances.begin(),
                               exact.instances.end());
    return exact;
  }

  /// Those with the worst case that is the worst, if one may come to be worse than the families.
  bool choose_numbers(double reached) {
    const double floor = short_by * reached;
    for (const Assignments& numbers : numbers_worth_trying(theorem_, target_at(probing_k))) {
      ExactCase exact =
          solved_at(probing_k, numbers, probed_.ratio ? 1.01 * *probed_.ratio : floor);
      if (exact.ratio) std::tie(probed_, numbers_) = std::tie(exact, numbers);
    }
    // It may pass the floor only later.
    if (!probed_.ratio && 2 * probing_k <= last_k_ &&
        solved_at(2 * probing_k, {}, reached < 0.9 ? reached / 2 : floor).ratio)
      probed_ = solved_at(probing_k, {}, 0);
    return probed_.ratio.has_value();
  }

  /// A program that has left out a hypothesis, or only bounds its class, may be above every
  /// function.
  bool is_attained(double least_room = 0) const {
    Theorem alone = narrowed(theorem_, target_at(probing_k));
    const int steps = probing_k + (theorem_.horizon < 0 ? show_.ahead : 0);
    alone.lengths = {steps, steps, steps};
    const Prepared prepared(alone);
    const Claim claim =
        make_claim("", {}, [&](auto& given, auto& check) { check_case(prepared, given, check); });
    const Settings settings;
    return std::ranges::any_of(probed_.instances, [&](const Instance& instance) {
      const Trial trial = Runner(claim, settings).run(instance, settings.digits);
      return trial.ledger.room >= least_room && !trial.ledger.peaks.empty() &&
             trial.ledger.peaks[0].ratio > 0.9 * *probed_.ratio;
    });
  }

  /// Before its range, where the solver is more accurate.
  bool attains_strict_bound_early() {
    const auto is_tight = [](const ExactCase& exact) {
      return exact.ratio && std::abs(*exact.ratio - 1) < 1e-5 && !exact.is_a_limit;
    };
    if (show_.facts[target_.fact].kind != Fact::Kind::below) return false;
    probed_ = solved_at(probing_k, {}, 0.99);
    const bool does = is_tight(probed_) && is_tight(solved_at(2 * probing_k, {}, 0.99)) &&
                      is_attained(Ledger::clear_room);
    probed_ = {};
    return does;
  }

  bool is_rising() const { return ratios_.back() > 1.0001 * ratios_[ratios_.size() - 2]; }

  /// The largest measured/bound of the range, with this weight on the change that is to come. A
  /// rising one is continued by its inverse, which makes k/(k + c) level off at 1.
  double predicted(double weight) const {
    const std::span last = std::span(ratios_).last(3);
    const double doublings =
        std::log2(std::max(1.0 * (is_rising() ? last_k_ : first_k_) / k_, 1.0));
    if (!is_rising())
      return last[2] + weight * further_change(last[0], last[1], last[2], doublings);
    const double change = further_change(1 / last[0], 1 / last[1], 1 / last[2], doublings);
    const double levelled = 1 / std::max(1 / last[2] + weight * change, 1e-9);
    // Rises that do not shrink are those of a logarithm, or of a power.
    const double rise = last[2] - last[1];
    if (!(last[1] > last[0] && rise > 0.9 * (last[1] - last[0]))) return levelled;
    const double growth = std::min(rise / (last[1] - last[0]), last[2] / last[1]);
    const double steps =
        growth > 1.01 ? (std::pow(growth, doublings) - 1) / (growth - 1) : doublings;
    return std::max(levelled, last[2] + weight * rise * steps);
  }

  const Theorem& theorem_;
  const Assertion& show_;
  Target target_;
  Body::Outlook& outlook_;
  int first_k_;
  int last_k_ = longest_run;
  Assignments numbers_;
  ExactCase probed_;
  std::vector<double> ratios_;
  int k_ = 0;  ///< Of the last of them.
};

}  // namespace

Body::Outlook outlook_for(const Theorem& theorem, double reached) {
  Body::Outlook outlook;
  for (const Target& target : shown_facts(theorem)) {
    const Assertion& show = theorem.assertions[target.assertion];
    if ((show.has_k || theorem.horizon >= 0) && show.facts[target.fact].kind != Fact::Kind::equal)
      Forecast(theorem, target, outlook).make(reached);
  }
  return outlook;
}

}  // namespace optcheck::properties::detail::thm
