#include "properties/bounds/bound.hpp"

#include <fmt/format.h>

#include "properties/bounds/parsed_bound.hpp"
#include "properties/files/claim_of.hpp"

namespace optcheck::properties {

Claim detail::claim_of(const ParsedBound& bound) {
  require_meaning(bound);
  Claim claim = thm::claim_of(theorem_of(bound), thm::IfMeaningless::refuse);
  const Bound& typed = bound.typed;
  const std::string range =
      fmt::format("{}..{}", bound.first_k, bound.is_open ? "" : std::to_string(bound.last_k));
  claim.title = typed.method;
  claim.statement = typed.inequality;
  claim.hypotheses =
      fmt::format("{}{}{}", bound.step_text.empty() ? "" : "step " + bound.step_text + ", ",
                  bound.is_open ? fmt::format("every k from {}", bound.first_k) : "k = " + range,
                  typed.mu ? ", mu/L = " + *typed.mu : "");
  claim.recipe = {{"method", typed.method},
                  {"inequality", typed.inequality},
                  {"step", bound.step_text},
                  {"k", range}};
  if (typed.mu) claim.recipe["mu"] = *typed.mu;
  return claim;
}

Settings detail::settings_for(const ParsedBound& bound) {
  constexpr int most_targets = 24;
  Settings settings{.digits = bound.digits, .search_effort = effort_for_bounds, .search_at = {}};
  const bool is_short = bound.last_k - bound.first_k < most_targets;
  for (int k = bound.first_k; k < bound.last_k; k += is_short || k < 10 ? 1 : k / 2)
    settings.search_at.push_back(k);
  settings.search_at.push_back(bound.last_k);
  return settings;
}

Claim claim_of(const Bound& bound) { return detail::claim_of(detail::ParsedBound(bound)); }

Settings settings_for(const Bound& bound) {
  return detail::settings_for(detail::ParsedBound(bound));
}

Bound bound_from(const std::map<std::string, std::string>& recipe) {
  const auto entry = [&](const std::string& key) {
    if (!recipe.contains(key)) throw InputError(fmt::format("the recipe has no \"{}\"", key));
    return recipe.at(key);
  };
  return {entry("method"), entry("inequality"), entry("step"), entry("k"),
          recipe.contains("mu") ? std::optional(recipe.at("mu")) : std::nullopt};
}

}  // namespace optcheck::properties
