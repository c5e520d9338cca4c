#include "properties/engine/far_scales.hpp"

#include <array>
#include <cmath>
#include <map>

#include "properties/engine/fitted_settings.hpp"
#include "properties/engine/judge.hpp"

namespace optcheck::properties::detail {

namespace {

/// Powers of 2. Up to 320 the cube of a size is a double, so a true claim costs only runs in
/// double. The last is for a claim whose own literals are as far out.
constexpr std::array stretches{40, 120, 320, 960};
constexpr int digits_for_last_stretch = 80;
constexpr int digits_in_double = 12;

constexpr int plain_starts = 12;
/// For each stretch. Double may be wrong about all of them, and a second opinion is dear.
constexpr int most_judgements = 8;

std::vector<Instance> stretched(const Instance& start, int exponent) {
  std::vector<Instance> all;
  Instance together = start;
  for (std::size_t i = 0; i < start.fields.size(); ++i) {
    const Field& field = start.fields[i];
    if (!field.range.stretches || !field.range.allows(std::ldexp(1, exponent))) continue;
    together.fields[i].values =
        all.emplace_back(start).fields[i].values = {std::ldexp(1, exponent)};
  }
  if (all.size() > 1) all.push_back(std::move(together));
  return all;
}

/// How likely high precision is to find it false. A violation in double may be rounding, but is a
/// better sign than equal sides that a fine literal may part, or than an overflow.
int suspicion_of(const Trial& trial, bool has_fine_literals) {
  const auto is_exceeded = [](const Breach& breach) {
    return breach.kind == Breach::Kind::exceeded;
  };
  const auto is_tied = [](const Site& site) { return site.closeness == 1.0; };
  if (std::ranges::any_of(trial.ledger.breaches, is_exceeded)) return 3;
  if (has_fine_literals && std::ranges::any_of(trial.ledger.sites, is_tied)) return 2;
  return trial.is_clean() ? 0 : 1;
}

std::optional<Instance> refutation_among(const Runner& runner, const std::vector<Instance>& starts,
                                         int exponent) {
  const bool has_fine_literals = digits_of_literals(runner.claim()) > digits_in_double;
  std::multimap<int, Instance, std::greater<>> suspects;
  for (const Instance& start : starts) {
    for (Instance& instance : stretched(start, exponent)) {
      const int suspicion = suspicion_of(runner.run(instance, in_double), has_fine_literals);
      if (suspicion > 0) suspects.emplace(suspicion, std::move(instance));
    }
  }
  int judged = 0;
  for (const auto& [suspicion, instance] : suspects) {
    if (++judged > most_judgements) break;
    if (refutes(runner.claim(), judge(runner, instance).finding)) return instance;
  }
  return std::nullopt;
}

}  // namespace

int digits_of_stretch(const Instance& drawn) {
  double digits = 0;
  for (const Field& field : drawn.fields) {
    if (!field.range.stretches) continue;
    const double value = field.values[0];
    digits +=
        std::abs(std::log10(value / std::clamp(value, field.range.lowest, field.range.highest)));
  }
  return static_cast<int>(std::ceil(digits));
}

std::optional<Instance> refutation_at_far_scale(const Runner& runner,
                                                std::vector<Instance> starts) {
  constexpr std::uint64_t first_plain_case = 1ULL << 42;
  for (int i = 0; i < plain_starts; ++i) {
    Trial trial = runner.draw(first_plain_case + i, 10);
    // One that fails a hypothesis may meet it at another size.
    starts.push_back(std::move(trial.instance));
  }
  for (const int stretch : stretches) {
    if (stretch == stretches.back() && digits_of_literals(runner.claim()) < digits_for_last_stretch)
      break;
    for (const int exponent : {stretch, -stretch}) {
      if (auto found = refutation_among(runner, starts, exponent)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace optcheck::properties::detail
