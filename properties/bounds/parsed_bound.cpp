#include "properties/bounds/parsed_bound.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "properties/io/spelling.hpp"

namespace optcheck::properties {

namespace detail {
namespace {

constexpr std::array<const char*, 5> measures{"gap", "gap0", "dist2", "best_gap", "avg_gap"};

struct MethodEntry {
  std::string name;
  Method method;
  std::vector<std::string> constants;
  std::string lecture_step;
  bool takes_varying_steps;
};

const MethodEntry& method_named(const std::string& name) {
  const std::vector<std::string> smooth{"k", "L", "mu", "R"};
  static const std::vector<MethodEntry> entries{
      {"gradient", Method::gradient, smooth, "1/L", true},
      {"prox-gradient", Method::prox_gradient, smooth, "1/L", true},
      {"fista", Method::fista, smooth, "1/L", false},
      {"fista-simple", Method::fista_simple, smooth, "1/L", false},
      {"fista-strong", Method::fista_strong, smooth, "1/L", false},
      {"subgradient", Method::subgradient, {"k", "G", "R"}, "R/(G*sqrt(k))", true},
      {"frank-wolfe", Method::frank_wolfe, {"k", "L", "mu", "R", "D"}, "2/(i+2)", true},
      {"mirror", Method::mirror, {"k", "L", "R", "V0"}, "1/L", false}};
  std::vector<std::string> names;
  for (const MethodEntry& entry : entries) {
    if (entry.name == name) return entry;
    names.push_back(entry.name);
  }
  throw InputError(fmt::format("there is no method '{}', only {}{}", name, fmt::join(names, ", "),
                               did_you_mean(name, names)));
}

/// Mirror descent runs on non-smooth functions when its step is written with G.
const MethodEntry& method_of(const Bound& bound) {
  static const MethodEntry nonsmooth_mirror{
      "mirror", Method::mirror_nonsmooth, {"k", "G", "R", "V0"}, "", false};
  const bool step_has_G = bound.step.value_or("").find('G') != std::string::npos;
  return bound.method == "mirror" && step_has_G ? nonsmooth_mirror : method_named(bound.method);
}

std::pair<int, int> read_range(std::string_view text) {
  const auto whole = [](std::string_view digits) {
    int value = -1;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return error == std::errc() && end == digits.data() + digits.size() ? value : -1;
  };
  const std::size_t dots = text.find("..");
  const int first = whole(text.substr(0, dots));
  const int last = dots == std::string_view::npos ? first : whole(text.substr(dots + 2));
  if (first < 0 || last < first || last > largest_k) {
    throw InputError(
        fmt::format("--k is '{:.40}', but it must be A..B or one number, with 0 <= A <= B <= {}",
                    text, largest_k));
  }
  return {first, last};
}

}  // namespace

bool is_measure(std::string_view name) {
  return std::find(measures.begin(), measures.end(), name) != measures.end();
}

bool has_measure(const Expression& expression) {
  return std::any_of(measures.begin(), measures.end(),
                     [&](const char* measure) { return expression.mentions(measure); });
}

ParsedBound::ParsedBound(const Bound& bound) : method(method_of(bound).method) {
  const MethodEntry& entry = method_of(bound);
  std::tie(first_k, last_k) = read_range(bound.k);
  if (bound.mu) mu = parse_expression(*bound.mu, {"--mu", {}});

  Scope scope{"the step of " + entry.name, entry.constants};
  if (entry.takes_varying_steps) scope.names.emplace_back("i");
  step_text = bound.step.value_or(entry.lecture_step);
  step = parse_expression(step_text, scope);

  // A step that changes with i is no constant.
  scope = {"the bound on " + entry.name, {measures.begin(), measures.end()}};
  scope.names.insert(scope.names.end(), entry.constants.begin(), entry.constants.end());
  if (!step.mentions("i")) scope.names.emplace_back("alpha");
  inequality = parse_inequality(bound.inequality, scope);

  if (!has_measure(inequality.smaller) && !has_measure(inequality.larger)) {
    throw InputError(fmt::format("the bound says nothing about the method: it must use one of {}",
                                 fmt::join(measures, ", ")));
  }
  if (first_k == 0 && (mentions("best_gap") || mentions("avg_gap"))) {
    throw InputError("best_gap and avg_gap are over k iterates, so --k must start from 1");
  }
}

}  // namespace detail

Settings settings_for(const Bound& bound) {
  constexpr int most_targets = 24;
  constexpr int spare_digits = 20;
  const detail::ParsedBound parsed(bound);
  Settings settings;
  settings.search_effort = effort_for_bounds;
  settings.search_at.clear();
  const bool is_short = parsed.last_k - parsed.first_k < most_targets;
  for (int k = parsed.first_k; k < parsed.last_k; k += is_short || k < 10 ? 1 : k / 2) {
    settings.search_at.push_back(k);
  }
  settings.search_at.push_back(parsed.last_k);
  for (const auto& part : {parsed.step, parsed.inequality.smaller, parsed.inequality.larger,
                           parsed.mu.value_or(detail::Expression())}) {
    settings.digits =
        std::clamp(detail::digits_spanned(part) + spare_digits, settings.digits, most_digits);
  }
  return settings;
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
