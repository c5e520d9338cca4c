#include "properties/engine/tally.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace optcheck::properties::detail {

namespace {

/// At least one draw in this many must meet the hypotheses, and one case in this many each side.
constexpr long rarest = 20;

void widen(std::optional<std::pair<int, int>>& span, int value) {
  span = {std::min(span ? span->first : value, value),
          std::max(span ? span->second : value, value)};
}

}  // namespace

void Tally::cover(const Trial& trial) {
  if (const auto& ks = trial.ledger.ks) {
    for (const int k : {ks->first, ks->second}) widen(result_.covered.k, k);
  }
  if (trial.dimension) widen(result_.covered.dimensions, *trial.dimension);
}

void Tally::confirm(const Trial& trial) {
  ++result_.high_precision_cases;
  cover(trial);
  for (const std::string* const hypothesis : trial.ledger.met_trivially)
    ++confirmed_trivially_[*hypothesis];
}

bool Tally::count(const Trial& trial) {
  hypotheses_ever_met_ = hypotheses_ever_met_ || trial.hypotheses_met;
  for (const std::string* const failed : {trial.unmet, trial.ledger.solved_for}) {
    if (failed != nullptr) restrictive_.insert(*failed);
  }
  if (!trial.counts()) {
    ++result_.discarded;
    if (trial.unmet != nullptr) ++unmet_[*trial.unmet];
    return false;
  }
  ++result_.cases;
  cover(trial);
  for (const std::string* const hypothesis : trial.ledger.met_trivially)
    ++met_trivially_[*hypothesis];
  for (const std::string& side : trial.ledger.sides) ++result_.sides[side];
  // A step that earlier cases skipped goes in after the one that preceded it here.
  auto place = result_.steps.begin();
  for (const Site& site : trial.ledger.sites) {
    if (!site.is_step) continue;
    const auto known = std::find(result_.steps.begin(), result_.steps.end(), site.name);
    place = 1 + (known == result_.steps.end() ? result_.steps.insert(place, site.name) : known);
  }
  return true;
}

bool Tally::wants_more() const {
  const long wanted = runner_.settings().cases;
  return result_.cases < wanted && result_.discarded < rarest * std::max(wanted, 100L);
}

std::string Tally::shortfall() const {
  const int wanted = runner_.settings().cases;
  if (result_.cases == 0 && hypotheses_ever_met_) {
    if (runner_.claim().theorem) return "the claim compares nothing: no 'show' ever had a value";
    return "the claim compares nothing: its body must call check.at_most, check.equal or the like";
  }
  if (result_.cases < wanted) {
    const auto commonest =
        std::max_element(unmet_.begin(), unmet_.end(),
                         [](const auto& a, const auto& b) { return a.second < b.second; });
    return fmt::format(
        "only {} of {} draws met the hypotheses, and {} are needed{}", result_.cases,
        result_.cases + result_.discarded, wanted,
        unmet_.empty() ? ""
                       : fmt::format(".\n{}\nIt may contradict the others, or be too rare to draw: "
                                     "build what it asks for with 'let'",
                                     commonest->first));
  }
  for (const auto& [hypothesis, cases] : met_trivially_) {
    const auto precise = confirmed_trivially_.find(hypothesis);
    const bool is_always_so = precise != confirmed_trivially_.end() && precise->second >= rarest &&
                              precise->second == result_.high_precision_cases;
    if (restrictive_.contains(hypothesis) &&
        (is_always_so || (result_.cases - cases) * rarest < wanted))
      return fmt::format(
          "only degenerate instances met the hypotheses: all their points coincide, or two sides "
          "happen to.\n{}\nBuild what it asks for with 'let'",
          hypothesis);
  }
  if (runner_.claim().kind != Kind::iff) return "";
  if (result_.sides.size() < 2) return "only one side of the 'if and only if' got any cases";
  for (const auto& [side, cases] : result_.sides) {
    if (cases * rarest < wanted) return fmt::format("the side '{}' got only {} cases", side, cases);
  }
  return "";
}

}  // namespace optcheck::properties::detail
