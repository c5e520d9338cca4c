#include "properties/engine/strict_bounds.hpp"

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

namespace {

/// By what part of its terms a strict inequality is true, if it is the closest call at this k.
std::optional<double> strict_margin(const Runner& runner, const Instance& instance,
                                    std::optional<int> k) {
  const Trial trial = runner.run(instance, in_double);
  const Peak* const peak = trial.ledger.peak_at(k);
  if (peak == nullptr || !trial.ledger.sites[peak->site].is_strict ||
      trial.ledger.room <= Ledger::clear_room)
    return std::nullopt;
  return (peak->is_true_ratio ? 1 : -1) - peak->ratio;
}

}  // namespace

bool attains_strict_bound(const Ledger& ledger) {
  return ledger.room > Ledger::clear_room &&
         std::ranges::any_of(ledger.peaks, [&](const Peak& peak) {
           return peak.is_true_ratio && peak.ratio > 1 - 1e-3 && ledger.sites[peak.site].is_strict;
         });
}

bool has_equation_at_each_step(const Claim& claim) {
  const auto is_equation = [](const thm::Fact& fact) {
    return fact.kind == thm::Fact::Kind::equal;
  };
  return claim.theorem &&
         std::ranges::any_of(claim.theorem->assertions, [&](const thm::Assertion& line) {
           return line.is(thm::Keyword::assume) && line.has_k && !line.is_in_limits &&
                  std::ranges::any_of(line.facts, is_equation);
         });
}

bool touches_strict_bound(const Runner& runner, const Instance& instance, std::optional<int> k) {
  // One in C++ may have a branch that leaves out just that point.
  if (!runner.claim().theorem) return false;
  const std::optional<double> margin = strict_margin(runner, instance, k);
  if (!margin || *margin > 1e-6) return false;
  for (std::size_t f = 0; f < instance.fields.size(); ++f) {
    const Field& field = instance.fields[f];
    for (std::size_t i = 0; i < field.values.size() && !field.range.is_whole(); ++i) {
      const auto parts_at = [&](double factor) {
        Instance moved = instance;
        moved.fields[f].values[i] *= factor;
        return strict_margin(runner, moved, k) > std::max(100 * *margin, 1e-9);
      };
      if (parts_at(0.97) && parts_at(1.03)) return true;
    }
  }
  return false;
}

}  // namespace optcheck::properties::detail
