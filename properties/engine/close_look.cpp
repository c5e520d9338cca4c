#include "properties/engine/close_look.hpp"

#include <cmath>

namespace optcheck::properties::detail {

namespace {

constexpr std::size_t lengths_in_a_limit = 4;
// Of log₂(left/right): what the first tuning may leave undone; 3.5%; and what the last may.
constexpr double roughly_near = -0.3;
constexpr double near_score = -0.05;
constexpr double clear_score = 1e-6;

struct Score {
  int k;
  double value;
};

/// At 1/k = 0, of the polynomial in 1/k that goes through them.
double extrapolated(std::span<const Score> scores) {
  double limit = 0;
  for (const Score& score : scores) {
    double weight = 1;
    for (const Score& other : scores) {
      if (other.k != score.k) weight *= 1.0 * score.k / (score.k - other.k);
    }
    limit += weight * score.value;
  }
  return limit;
}

}  // namespace

CloseLook look_closely(std::vector<Trail> trails, std::span<const int> lengths, double work_limit) {
  std::optional<Trail> best;
  for (Trail& trail : trails) {
    if (trail.mark().score < roughly_near || trail.digits() != in_double ||
        !trail.move_to(lengths[0], in_double))
      continue;
    trail.tune(0.25, 0x1p-10, work_limit);
    if (!best || trail.mark().score > best->mark().score) best = std::move(trail);
  }
  if (!best || best->mark().score < near_score) return {};
  std::vector<Score> scores;
  std::optional<double> first_limit;
  for (const int K : lengths) {
    if (!scores.empty() && !best->move_to(K, in_double)) return {};
    best->tune(scores.empty() ? 0x1p-10 : first_limit ? 0x1p-5 : 0.25, 0x1p-20, work_limit);
    best->learn_trend();
    if (best->has_breach()) return {.broken = std::move(best)};
    if (!scores.empty() && best->mark().score <= scores.back().value) return {};
    scores.push_back({best->mark().reading.k, best->mark().score});
    if (scores.size() < lengths_in_a_limit) continue;
    const double limit = extrapolated(std::span(scores).last(lengths_in_a_limit));
    first_limit = first_limit.value_or(limit);
    // A term such as (ln k)/k shifts the limit too, but by half as much at each next length.
    if (limit < std::max(clear_score, 0.75 * *first_limit)) return {};
    if (scores.size() == lengths_in_a_limit + 2) return {.limit = std::exp2(limit)};
  }
  return {};
}

}  // namespace optcheck::properties::detail
