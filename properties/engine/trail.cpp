#include "properties/engine/trail.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <utility>

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

namespace {

/// A comparison with 0 has no ratio. Its score is this, less the logarithm of its margin.
constexpr double without_ratio = -1e6;

bool is_exceeded(const Breach& breach) { return breach.kind == Breach::Kind::exceeded; }

bool has_lone_tie_in(const Ledger& ledger) {
  const auto is_lone_tie = [&](const Breach& breach) {
    const std::optional<Reading>& last = ledger.sites[breach.site].last;
    return breach.kind == Breach::Kind::tied && last && breach.k < last->k;
  };
  return !ledger.breaches.empty() && ledger.breaches.size() <= 2 &&
         std::ranges::all_of(ledger.breaches, is_lone_tie);
}

}  // namespace

const Reading* reading_of(const Trial& trial, const Site& wanted, int K) {
  if (!trial.counts() || !trial.error.empty()) return nullptr;
  for (const Site& site : trial.ledger.sites) {
    if (site.same_as(wanted) && site.last && 2 * site.last->k > K) return &*site.last;
  }
  return nullptr;
}

Trial LongRuns::run(Instance instance, int K, int digits) {
  instance.set({"K", {static_cast<double>(K)}});
  const std::clock_t start = std::clock();
  Trial trial;
  try {
    trial = runner_.run(instance, digits);
  } catch (const InputError& error) {
    trial.error = error.what();  // A bound may mean nothing this far out.
  }
  is_overdue_ = is_overdue_ || std::clock() - start > 8 * CLOCKS_PER_SEC;
  // A point that is solved for at each step costs many evaluations of that step.
  const thm::Theorem* const theorem = runner_.claim().theorem.get();
  const bool solves = theorem != nullptr && !theorem->has_noise() &&
                      !theorem->all(thm::Symbol::Kind::points).empty() &&
                      (trial.ledger.solved_for != nullptr || trial.unmet != nullptr);
  work_ += (solves ? 16 : 1) * work_of(trial, digits);
  return trial;
}

double LongRuns::work_of(const Trial& trial, int digits) {
  const Field* const K = trial.instance.find("K");
  const double n = trial.dimension.value_or(1);
  const double per_digit = digits == in_double ? 1 : 20 + digits / 8.0 + digits * (digits / 2000.0);
  return (20 + (K == nullptr ? 0 : K->values[0])) * (1 + n * n / 64) * per_digit;
}

std::optional<Violation> LongRuns::confirmed(const Trial& trial, int digits) try {
  Settings settings = runner_.settings();
  settings.digits = std::max(settings.digits, digits);
  const Judgement judgement = judge(runner_.with(settings), trial.instance);
  work_ += work_of(trial, settings.digits);
  const Ledger& ledger = judgement.trial.ledger;
  if (judgement.finding == Finding::undecided && has_lone_tie_in(ledger))
    return Violation{trial.instance, judgement.finding, settings.digits,
                     ledger.breaches[0].k.value_or(0)};
  if (!refutes(runner_.claim(), judgement.finding)) return std::nullopt;
  for (const Breach& breach : ledger.breaches) {
    if (is_exceeded(breach) &&
        ledger.in_statement(breach) == (judgement.finding == Finding::statement_broken)) {
      return Violation{trial.instance, judgement.finding, settings.digits, breach.k.value_or(0)};
    }
  }
  return std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

Trail::Trail(LongRuns& runs, Site site, Instance start, const Instance& fixed)
    : runs_(&runs), site_(std::move(site)), start_(std::move(start)), fixed_(&fixed) {}

/// The allowance is a generous bound on rounding, so a side that exceeds it has a few true digits.
std::shared_ptr<const Trail::Mark> Trail::mark_of(Trial trial, int K) const {
  const Reading* const found = reading_of(trial, site_, K);
  if (found == nullptr) return nullptr;
  Reading reading = *found;
  if (reading.left < 0 && reading.right < 0)
    reading.left = -std::exchange(reading.right, -reading.left);
  double score = 0;
  if (std::min(reading.left, reading.right) > reading.allowance) {
    score = static_cast<double>(std::log2(reading.left / reading.right));
  } else if (reading.is_against_zero &&
             std::abs(reading.left - reading.right) > reading.allowance) {
    const long double margin = reading.right - reading.left;
    if (margin > 0) score = without_ratio - static_cast<double>(std::log2(margin));
  } else if (reading.left - reading.right <= reading.allowance) {
    return nullptr;
  }
  return std::make_shared<Mark>(Mark{reading, score, std::move(trial)});
}

bool Trail::try_instead(const Instance& instance) {
  std::shared_ptr<const Mark> other = mark_of(runs_->run(instance, K_, digits_), K_);
  // An improvement that is only rounding would set a parameter drifting.
  if (!other || (mark_ && other->score < mark_->score + 1e-7)) return false;
  mark_ = std::move(other);
  return true;
}

bool Trail::move_to(int K, int most_digits) {
  if (mark_) {
    past_scores_.push_back(mark_->score);
    before_ = {K_, mark_->score, rise().value_or(0), LongRuns::work_of(mark_->trial, digits_),
               mark_->trial.instance};
  }
  const Instance& same = before_ ? before_->instance : start_;
  Instance predicted = same;
  for (const Parameter& parameter : parameters_)
    scale(predicted, parameter, parameter.trend * std::log2(1.0 * K / K_));
  K_ = K;
  mark_.reset();
  for (;; digits_ = std::min(std::max(2 * digits_, least_digits), most_digits)) {
    Trial trial = runs_->run(predicted, K_, digits_);
    const Reading* const reading = reading_of(trial, site_, K_);
    const bool wants_digits = reading != nullptr && reading->is_blurred();
    if (!before_) find_parameters(trial.instance);
    const Instance drawn = trial.instance;
    mark_ = mark_of(std::move(trial), K_);
    const auto has_fallen = [&](double by) {
      return !mark_ || !before_ || mark_->score < before_->score - by;
    };
    if (predicted != same && has_fallen(0.1)) try_instead(same);
    // What suits a shorter run may have reached x* by the end of this one.
    for (const int halvings : {1, 2, 6}) {
      if (digits_ == in_double && has_fallen(2)) try_flatter(drawn, halvings);
    }
    // A slope of 1/K is far from where a family starts, if the first length is long.
    if (digits_ == in_double && !before_ && K > 256) try_flatter(drawn, std::ilogb(K));
    if (mark_) break;
    if (!wants_digits || digits_ >= most_digits) return false;
  }
  return true;
}

void Trail::try_flatter(const Instance& drawn, int halvings) {
  Instance flatter = drawn;
  for (const Parameter& parameter : parameters_) {
    const Field* const field = drawn.find(parameter.field);
    if (field != nullptr && field->range.is_logarithmic()) scale(flatter, parameter, -halvings);
  }
  if (flatter != drawn) try_instead(flatter);
}

/// The numbers that are not 0, in the small fields that the family leaves free.
void Trail::find_parameters(const Instance& drawn) {
  parameters_.clear();
  for (const Field& field : drawn.fields) {
    if (field.range.is_whole() || field.range.kind == Range::Kind::unit ||
        field.values.size() > 2 || fixed_->find(field.name) != nullptr) {
      continue;
    }
    for (std::size_t entry = 0; entry < field.values.size(); ++entry) {
      if (field.values[entry] != 0) parameters_.push_back({field.name, entry});
    }
  }
}

/// To 20 bits, which keeps a counterexample readable.
void Trail::scale(Instance& instance, const Parameter& parameter, double log2_factor) {
  Field* const field = instance.find(parameter.field);
  if (field == nullptr || parameter.entry >= field->values.size() || log2_factor == 0) return;
  double& value = field->values[parameter.entry];
  int exponent = 0;
  const double mantissa = std::frexp(value * std::exp2(log2_factor), &exponent);
  value = std::clamp(std::ldexp(std::round(std::ldexp(mantissa, 20)), exponent - 20),
                     field->range.lowest, field->range.highest);
}

void Trail::tune(double first_step, double last_step, double work_limit) {
  constexpr int most_strides = 12;
  const auto stride = [&](const Parameter& parameter, double step) {
    Instance other = mark_->trial.instance;
    scale(other, parameter, step);
    return runs_->work() < work_limit && !runs_->is_overdue() && other != mark_->trial.instance &&
           try_instead(other);
  };
  for (double step = first_step; step >= last_step; step /= 2) {
    for (const Parameter& parameter : parameters_) {
      for (const double sign : {-1, 1}) {
        int strides = 0;
        while (strides < most_strides && stride(parameter, sign * step)) ++strides;
        if (strides > 0) break;
      }
    }
  }
}

/// Over the whole trail, and to the nearest half, since an error in a power would grow with every
/// doubling.
void Trail::learn_trend() {
  if (!before_) {
    start_ = mark_->trial.instance;
    first_K_ = K_;
    return;
  }
  for (Parameter& parameter : parameters_) {
    const Field* const now = mark_->trial.instance.find(parameter.field);
    const Field* const then = start_.find(parameter.field);
    if (now == nullptr || then == nullptr || now->values.size() != then->values.size()) continue;
    const double power = std::log2(now->values[parameter.entry] / then->values[parameter.entry]) /
                         std::log2(1.0 * K_ / first_K_);
    parameter.trend = std::isfinite(power) ? std::clamp(std::round(2 * power) / 2, -3.0, 3.0) : 0;
  }
}

std::vector<double> Trail::scores() const {
  std::vector<double> all = past_scores_;
  all.push_back(mark_->score);
  return all;
}

bool Trail::has_breach() const {
  const std::vector<Breach>& breaches = mark_->trial.ledger.breaches;
  return std::any_of(breaches.begin(), breaches.end(), is_exceeded);
}

bool Trail::has_lone_tie() const { return has_lone_tie_in(mark_->trial.ledger); }

std::optional<double> Trail::rise() const {
  if (!before_ || std::min(before_->score, mark_->score) < without_ratio / 2) return std::nullopt;
  return (mark_->score - before_->score) / std::log2(1.0 * K_ / before_->K);
}

bool Trail::has_wrong_rate() const {
  const double now = rise().value_or(0);
  if (now < 0.01 || before_->rise < 0) return false;
  return now > 0.4 || before_->rise == 0 || std::abs(now / before_->rise - 2) < 0.2;
}

bool Trail::fell_short() const { return rise() && *rise() < std::min(before_->rise, 0.0) - 0.02; }

double Trail::next_work() const {
  const double work = LongRuns::work_of(mark_->trial, digits_);
  return work * (before_ ? std::max(work / before_->work, 2.0) : 2);
}

std::optional<Reading> Trail::reading_at(int K) const {
  const Trial trial = runs_->run(mark_->trial.instance, K, digits_);
  const Reading* const reading = reading_of(trial, site_, K);
  return reading == nullptr ? std::nullopt : std::optional(*reading);
}

}  // namespace optcheck::properties::detail
