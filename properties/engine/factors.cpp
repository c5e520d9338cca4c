#include "properties/engine/factors.hpp"

#include <array>
#include <cmath>

namespace optcheck::properties::detail {

namespace {

Instance with_mu_over_L(Instance instance, double ratio) {
  instance.set({.name = "convexity", .option = "strong"});
  instance.set({"mu/L", {ratio}});
  return instance;
}

class FactorGauge {
 public:
  /// log₂(left/right) is `score` at k, and rises by `slope` with each step.
  struct Trend {
    Instance instance;
    int k;
    double score;
    double slope;
    double digits_per_step;  ///< That the bound loses.
    int head_start = 0;      ///< The digits by which a large constant keeps the sides apart.

    double crossing() const { return k - score / slope; }
    int digits_at(int K) const {
      return least_digits + head_start + static_cast<int>(digits_per_step * K);
    }
  };

  FactorGauge(const Runner& runner, const Site& site, int last_k)
      : runs_(runner), site_(site), last_k_(last_k) {}

  std::optional<WorseFactor> follow_soonest(const std::vector<Instance>& instances, int K) {
    // What costs is digits, and those grow with k.
    const auto cost = [](const Trend& some) {
      return some.crossing() * std::max(some.digits_per_step, 0.1);
    };
    std::optional<Trend> soonest;
    for (const Instance& instance : instances) {
      std::optional<Trend> trend = trend_of(instance, K);
      if (trend && (!soonest || cost(*trend) < cost(*soonest))) soonest = std::move(trend);
    }
    return soonest ? follow(*soonest) : std::nullopt;
  }

 private:
  /// From runs of K, 2K, 4K and 8K steps. If the score is a·k + b·log k + c, its second differences
  /// are a·K and 2a·K, whatever b and c are.
  std::optional<Trend> trend_of(const Instance& start, int K) {
    std::array<double, 3> bounds{};
    Trend trend{start, 8 * K, 0, 0, 0};
    for (int i = 0; i < 3; ++i) {
      const Trial trial = runs_.run(start, K << i, in_double);
      const Reading* const reading = reading_of(trial, site_, K << i);
      if (reading == nullptr) return std::nullopt;
      bounds[i] = static_cast<double>(std::log2(bound_of(*reading)));
      trend.instance = trial.instance;
      if (i == 0 && reading->left > 0 && reading->right > reading->left)
        trend.head_start =
            static_cast<int>(std::min(std::log10(reading->right / reading->left), 400.0L));
    }
    const double fall = bounds[1] - bounds[2];
    const bool is_geometric = std::abs(fall / (bounds[0] - bounds[1]) - 2) < 0.6;
    // A slow factor shows only over more steps.
    if (is_geometric && fall > 1e-3 && fall < 0.1 && 64 * K <= last_k_)
      return trend_of(start, 8 * K);
    if (!(is_geometric && fall >= 0.1) ||
        std::count(tried_.begin(), tried_.end(), trend.instance) > 0)
      return std::nullopt;
    tried_.push_back(trend.instance);
    trend.digits_per_step = 1.25 * std::log10(2) * fall / (2 * K);

    std::array<double, 4> scores{};
    for (int i = 0; i < 4; ++i) {
      const std::optional<Reading> reading = reading_at(trend, K << i);
      if (!reading) return std::nullopt;
      scores[i] = score_of(*reading);
      if (i == 2 && !(scores[2] - 2 * scores[1] + scores[0] > 1e-9)) return std::nullopt;
    }
    const double early = scores[2] - 2 * scores[1] + scores[0];
    const double late = scores[3] - 2 * scores[2] + scores[1];
    trend.score = scores[3];
    trend.slope = late / (2 * K);
    return std::abs(late / early - 2) < 0.5 ? std::optional(trend) : std::nullopt;
  }

  /// Runs on to where the sides should cross, or as far as the digits last.
  std::optional<WorseFactor> follow(const Trend& trend) {
    const int furthest = static_cast<int>(
        std::min<double>(last_k_, (most_digits - trend.digits_at(0)) / trend.digits_per_step));
    for (int K = static_cast<int>(
             std::clamp<double>(1.125 * trend.crossing(), trend.k, std::max(furthest, trend.k)));
         ; K = std::min(2 * K, furthest)) {
      const int digits = std::min(trend.digits_at(K), most_digits);
      const Trial trial = runs_.run(trend.instance, K, digits);
      const Reading* const last = reading_of(trial, site_, K);
      const std::optional<Reading> half = reading_at(trend, K / 2);
      if (last == nullptr || !last->has_ratio() || !half) return std::nullopt;
      const double rise = score_of(*last) - score_of(*half);
      const auto power = static_cast<double>(std::log2(bound_of(*last) / bound_of(*half)));
      WorseFactor found{{last->k, power + (site_.is_lower_bound ? -rise : rise), power,
                         site_.is_lower_bound, true},
                        {}};
      if (!trial.is_clean()) {
        const int first =
            trial.ledger.breaches.empty() ? K : trial.ledger.breaches[0].k.value_or(K);
        found.violation = runs_.confirmed(runs_.run(trend.instance, first, digits),
                                          std::min(trend.digits_at(first), digits));
        if (found.violation) return found;
      }
      if (!(rise > trend.slope * (last->k - half->k) / 2)) return std::nullopt;
      if (K >= furthest) return found;
    }
  }

  long double bound_of(const Reading& reading) const {
    return site_.is_lower_bound ? reading.left : reading.right;
  }
  static double score_of(const Reading& reading) {
    return static_cast<double>(std::log2(reading.left / reading.right));
  }

  std::optional<Reading> reading_at(const Trend& trend, int K) {
    if (trend.digits_at(K) > most_digits) return std::nullopt;
    const Trial trial = runs_.run(trend.instance, K, trend.digits_at(K));
    const Reading* const reading = reading_of(trial, site_, K);
    const bool is_sharp =
        reading != nullptr && std::min(reading->left, reading->right) > 1e12L * reading->allowance;
    return is_sharp ? std::optional(*reading) : std::nullopt;
  }

  LongRuns runs_;
  const Site& site_;
  int last_k_;
  std::vector<Instance> tried_;
};

}  // namespace

std::optional<WorseFactor> find_worse_factor(const Runner& runner, const Site& site,
                                             const std::vector<Family>& families, int first_k,
                                             int last_k) {
  const int K = std::max(first_k, 12);
  if (8 * K > last_k || runner.settings().only_double) return std::nullopt;
  FactorGauge gauge(runner, site, last_k);
  // As they are, and with μ/L away from both of its ends; then so flat that no fixed factor holds.
  std::vector<Instance> moderate;
  std::vector<Instance> flat;
  for (const Family& family : families) {
    const Instance whole = family.whole();
    moderate.insert(moderate.end(),
                    {whole, with_mu_over_L(whole, 0.5), with_mu_over_L(whole, 0.0625)});
    flat.push_back(with_mu_over_L(whole, 0x1p-30));
  }
  std::optional<WorseFactor> found = gauge.follow_soonest(moderate, K);
  return found ? found : gauge.follow_soonest(flat, K);
}

}  // namespace optcheck::properties::detail
