#include "properties/engine/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "properties/engine/maximise.hpp"

namespace optcheck::properties::detail {

namespace {

/// Below any ratio: the instance says nothing at this k.
constexpr double no_ratio = -1e6;

/// Instances tried for each start, and then for the best of them, per unit of effort.
constexpr int opening_budget = 12;
constexpr int closing_budget = 30;

/// The real-valued data of an instance as a point of a box, with scales as their logarithms.
class Coordinates {
 public:
  /// All but the fields that `fixed` has.
  Coordinates(Instance instance, const Instance& fixed)
      : instance_(std::move(instance)), fixed_(fixed) {
    for_each_free([&](double value, const Range& range) {
      const auto coordinate = [&](double v) { return range.is_logarithmic() ? std::log2(v) : v; };
      box.push_back({coordinate(std::min(range.usual_lowest, value)), coordinate(range.highest),
                     coordinate(value),
                     range.is_logarithmic()            ? 1
                     : range.kind == Range::Kind::real ? 0.5
                                                       : 0.25});
    });
  }

  /// Values keep to a grid, so that the search cannot make differences too small to be judged.
  const Instance& at(std::span<const double> point) {
    constexpr int bits = 30;
    std::size_t next = 0;
    for_each_free([&](double& value, const Range& range) {
      const double wanted = range.is_logarithmic() ? std::exp2(point[next]) : point[next];
      const int shift = bits - (range.is_logarithmic() ? std::ilogb(wanted) : 0);
      value = std::ldexp(std::round(std::ldexp(wanted, shift)), -shift);
      ++next;
    });
    return instance_;
  }

  std::vector<Variable> box;

 private:
  void for_each_free(const auto& visit) {
    for (Field& field : instance_.fields) {
      if (field.range.is_whole() || field.range.kind == Range::Kind::unit) continue;
      if (fixed_.find(field.name) != nullptr) continue;
      for (double& value : field.values) visit(value, field.range);
    }
  }

  Instance instance_;
  const Instance& fixed_;
};

bool lower(const Champion& a, const Champion& b) { return a.ratio < b.ratio; }

/// A run as long as k needs, and no longer.
Instance cut_to(Instance instance, std::optional<int> k) {
  if (k) instance.set({"K", {static_cast<double>(*k)}});
  return instance;
}

}  // namespace

Search::Search(const Runner& runner, Alarm alarm) : runner_(runner), alarm_(std::move(alarm)) {}

void Search::consider(const Trial& trial) {
  // A start in many dimensions is dear to climb from, so it must be clearly the better one.
  const double handicap = trial.dimension > 16 ? 0.01 : 0;
  const std::vector<int>& wanted = runner_.settings().search_at;
  for (const Peak& peak : trial.ledger.peaks) {
    if (peak.k && std::find(wanted.begin(), wanted.end(), *peak.k) == wanted.end()) continue;
    const auto known = champions_.find(peak.k);
    if (known == champions_.end() || peak.ratio - handicap > known->second.ratio) {
      champions_.insert_or_assign(peak.k, Champion{peak.ratio, trial.instance});
    }
  }
  for (const std::span<const Family> starts : trial.suggestions) {
    if (std::none_of(suggestions_.begin(), suggestions_.end(),
                     [&](const auto& known) { return known.data() == starts.data(); })) {
      suggestions_.push_back(starts);
    }
  }
}

std::vector<Family> Search::families() const {
  std::vector<Family> all;
  for (const std::span<const Family> families : suggestions_)
    for (const Family& family : families)
      all.push_back({family.fixed, tuned_.contains(&family) ? tuned_.at(&family) : family.start});
  all.push_back({{}, champions_.empty() ? Instance() : champions_.rbegin()->second.instance});
  return all;
}

void Search::run() {
  if (runner_.settings().search_effort == 0) return;
  // Sampling may have missed a k, if the claim looks only at the end of its run.
  if (!champions_.empty() && champions_.rbegin()->first) {
    const Instance fallback = champions_.rbegin()->second.instance;
    for (const int k : runner_.settings().search_at) {
      champions_.try_emplace(k, Champion{no_ratio, fallback});
    }
  }
  const Instance* neighbour = nullptr;
  for (auto& [k, champion] : champions_) {
    if (!ended_) search_at(k, neighbour);
    neighbour = &champion.instance;
  }
  std::erase_if(champions_, [](const auto& entry) { return entry.second.ratio == no_ratio; });
}

/// A short climb in every suggested family, from the winner at the k before, and from the closest
/// random case; then a long one from the best of them.
void Search::search_at(std::optional<int> k, const Instance* neighbour) {
  target_ = k;
  Champion& champion = champions_.at(k);
  // A claim about one step has a single target and can spend more on it, and long runs are dear.
  const int effort = runner_.settings().search_effort * (!k ? 24 : *k <= 10 ? 4 : *k <= 20 ? 2 : 1);

  Champion best{no_ratio, {}};
  std::vector<Instance> tried;
  const Instance no_fields;
  const auto climb_from = [&](const Instance& start, const Family* family) {
    const Instance& fixed = family != nullptr ? family->fixed : no_fields;
    Champion climber = score(cut_to(start, k));
    // Families that the claim has no use for all come out the same.
    if (std::count(tried.begin(), tried.end(), climber.instance) > 0) return;
    tried.push_back(climber.instance);
    if (climber.ratio == no_ratio) climber = redraw_fields(std::move(climber), opening_budget);
    if (climber.ratio == no_ratio) return;
    Champion peak{no_ratio, {}};
    if (!fixed.fields.empty()) {
      const Champion scattered = scatter(climber, fixed, effort * opening_budget / 2);
      if (scattered.ratio > climber.ratio) {
        peak = tune_numbers(scattered, fixed, effort * opening_budget);
      }
    }
    peak = std::max(peak, tune_numbers(std::move(climber), fixed, effort * opening_budget), lower);
    if (family != nullptr && peak.ratio > 0) tuned_[family] = peak.instance;
    best = std::max(best, peak, lower);
  };
  for (const std::span<const Family> families : suggestions_) {
    for (const Family& family : families) climb_from(family.whole(), &family);
  }
  if (neighbour != nullptr) climb_from(*neighbour, nullptr);
  climb_from(champion.instance, nullptr);

  if (best.ratio == no_ratio) return;
  best = redraw_fields(std::move(best), effort * closing_budget / 4);
  best = tune_numbers(std::move(best), {}, effort * closing_budget);
  if (best.ratio >= champion.ratio) champion = std::move(best);
}

Champion Search::score(Trial trial) {
  ++evaluations_;
  if (!ended_ && !trial.is_clean()) ended_ = alarm_(trial);
  // Where double breaks down each try costs a run in high precision, so the search keeps out.
  const auto is_lost = [](const Breach& breach) {
    return breach.kind == Breach::Kind::not_a_number;
  };
  const bool is_usable = trial.error.empty() && std::none_of(trial.ledger.breaches.begin(),
                                                             trial.ledger.breaches.end(), is_lost);
  const Peak* const peak = is_usable ? trial.ledger.peak_at(target_) : nullptr;
  return {peak == nullptr ? no_ratio : std::max(peak->ratio, no_ratio), std::move(trial.instance)};
}

/// Draws one field at a time afresh and keeps what helps. This is what changes options and
/// dimensions, and jumps to the corners that the dice favour.
Champion Search::redraw_fields(Champion best, int budget) {
  constexpr std::uint64_t first_redraw = 1ULL << 41;
  for (int i = 0; i < budget && !ended_ && !best.instance.fields.empty(); ++i) {
    Instance kept = best.instance;
    const auto field = kept.fields.begin() + evaluations_ % std::ssize(kept.fields);
    if (field->range.kind == Range::Kind::horizon && target_) {
      ++evaluations_;
      continue;
    }
    kept.fields.erase(field);
    Champion other = score(runner_.draw(first_redraw + evaluations_, 50, kept));
    if (other.ratio > best.ratio || best.ratio == no_ratio) best = std::move(other);
  }
  return best;
}

/// Tries points spread evenly around the start, since a family may have several peaks. Each
/// coordinate goes round at its own irrational speed, which is Richtmyer's sequence.
Champion Search::scatter(Champion best, const Instance& fixed, int budget) {
  constexpr double reach = 3;
  constexpr std::array<double, 12> primes{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  Coordinates coordinates(best.instance, fixed);
  std::vector<double> point(coordinates.box.size());
  const double enough = 4 * std::pow(4, point.size());
  for (int i = 1; i <= budget && i <= enough && !ended_; ++i) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      const auto [lowest, highest, start, step] = coordinates.box[j];
      point[j] =
          std::lerp(std::max(lowest, start - reach * step), std::min(highest, start + reach * step),
                    std::fmod(i * std::sqrt(primes[j % primes.size()]), 1));
    }
    best = std::max(best, score(coordinates.at(point)), lower);
  }
  return best;
}

Champion Search::tune_numbers(Champion best, const Instance& fixed, int budget) {
  Coordinates coordinates(best.instance, fixed);
  maximise(coordinates.box, budget, [&](std::span<const double> point) -> std::optional<double> {
    if (ended_) return std::nullopt;
    Champion other = score(coordinates.at(point));
    const double ratio = other.ratio;
    if (ratio > best.ratio) best = std::move(other);
    return ratio;
  });
  return best;
}

}  // namespace optcheck::properties::detail
