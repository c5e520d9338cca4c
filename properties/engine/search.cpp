#include "properties/engine/search.hpp"

#include <algorithm>
#include <cmath>

#include "properties/engine/maximise.hpp"

namespace optcheck::properties::detail {

namespace {

/// Below any ratio: the instance says nothing at this k.
constexpr double no_ratio = -1e6;

/// Instances tried for each start, and then for the best of them, at effort 1.
constexpr int opening_budget = 60;
constexpr int closing_budget = 150;

/// The real-valued data of an instance as a point of a box, with scales as their logarithms.
class Coordinates {
 public:
  explicit Coordinates(Instance instance) : instance_(std::move(instance)) {
    for_each_free([&](double value, const Range& range) {
      const auto coordinate = [&](double v) { return range.is_logarithmic() ? std::log2(v) : v; };
      box.push_back({coordinate(range.lowest), coordinate(range.highest), coordinate(value),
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
      for (double& value : field.values) visit(value, field.range);
    }
  }

  Instance instance_;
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
  const std::vector<int>& wanted = runner_.settings().search_at;
  for (const Peak& peak : trial.ledger.peaks) {
    if (peak.k && std::find(wanted.begin(), wanted.end(), *peak.k) == wanted.end()) continue;
    const auto known = champions_.find(peak.k);
    if (known == champions_.end() || peak.ratio > known->second.ratio) {
      champions_.insert_or_assign(peak.k, Champion{peak.ratio, trial.instance});
    }
  }
  for (const std::span<const Instance> starts : trial.suggestions) {
    if (std::none_of(suggestions_.begin(), suggestions_.end(),
                     [&](const auto& known) { return known.data() == starts.data(); })) {
      suggestions_.push_back(starts);
    }
  }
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

/// A short climb from every start, and then a long one from the best.
void Search::search_at(std::optional<int> k, const Instance* neighbour) {
  target_ = k;
  Champion& champion = champions_.at(k);
  std::vector<Instance> starts;
  for (const std::span<const Instance> suggested : suggestions_) {
    starts.insert(starts.end(), suggested.begin(), suggested.end());
  }
  if (neighbour != nullptr) starts.push_back(*neighbour);
  starts.push_back(champion.instance);

  // A claim about one step has a single target, and can spend more on it.
  const int effort = runner_.settings().search_effort * (k ? 1 : 6);
  Champion best{no_ratio, {}};
  std::vector<Instance> tried;
  for (const Instance& start : starts) {
    Champion climbed = score(cut_to(start, k));
    // Suggestions that the claim has no use for all come out the same.
    if (std::count(tried.begin(), tried.end(), climbed.instance) > 0) continue;
    tried.push_back(climbed.instance);
    if (climbed.ratio == no_ratio) climbed = redraw_fields(climbed, opening_budget / 3);
    if (climbed.ratio == no_ratio) continue;
    best = std::max(best, tune_numbers(std::move(climbed), effort * opening_budget), lower);
  }
  if (best.ratio == no_ratio) return;
  best = redraw_fields(std::move(best), effort * closing_budget / 3);
  best = tune_numbers(std::move(best), effort * closing_budget);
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

Champion Search::tune_numbers(Champion best, int budget) {
  Coordinates coordinates(best.instance);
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
