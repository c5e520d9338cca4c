#include "properties/bounds/parsed_bound.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "properties/engine/fitted_settings.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

/// The last two need a gradient that vanishes at x*.
constexpr std::array<const char*, 7> measures{"gap",     "gap0",      "dist2",     "best_gap",
                                              "avg_gap", "grad_norm", "grad_norm2"};

/// "1/L, 2/L" is the list [1/L, 2/L].
std::string with_list_brackets(const std::string& step) {
  int depth = 0;
  for (const char c : step) {
    depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
    if (c == ',' && depth == 0) return '[' + step + ']';
  }
  return step;
}

/// "1,5/L" is a list of two steps, or 1.5/L.
void refuse_decimal_comma(const std::string& step) {
  const std::vector<std::string_view> parts = split(step, ',');
  if (parts.size() != 2 || !number_in<int>(trimmed(parts[0])) || parts[0].ends_with(' ') ||
      parts[1].find_first_of("0123456789") != 0 || parts[1].find('.') != std::string::npos)
    return;
  throw InputError(fmt::format(
      "the step '{0},{1}' may have a decimal comma; write either '{0}.{1}' or '{0}, {1}'", parts[0],
      parts[1]));
}

Method method_of(const Bound& bound) {
  Method method = method_named(bound.method);
  if (method.has_mirror_map && bound.step.value_or("").find('G') != std::string::npos) {
    method.problems = Problems::lipschitz;
  }
  return method;
}

std::vector<std::string> constants_of(const Method& method) {
  const bool is_smooth = method.problems != Problems::lipschitz;
  if (method.has_mirror_map) return {"k", is_smooth ? "L" : "G", "R", "V0"};
  if (method.problems == Problems::constrained) return {"k", "L", "mu", "R", "D"};
  if (is_smooth) return {"k", "L", "mu", "R"};
  return {"k", "G", "R"};
}

}  // namespace

std::pair<int, int> read_range(std::string_view text, int lowest, int highest) {
  const auto whole = [](std::string_view digits) { return number_in<int>(digits).value_or(-1); };
  const std::size_t dots = text.find("..");
  const int first = whole(text.substr(0, dots));
  const int last = dots == std::string_view::npos ? first : whole(text.substr(dots + 2));
  if (first < lowest || last < first || last > highest) {
    throw InputError(fmt::format(
        "--k is '{:.40}', but it must be A..B, A.. or one number, with {} <= A <= B <= {}", text,
        lowest, highest));
  }
  return {first, last};
}

int last_sampled_k(int first) {
  constexpr int sampled_ks = 20;
  return std::min(std::max(first, 1) + sampled_ks - 1, largest_k);
}

bool is_measure(std::string_view name) {
  return std::find(measures.begin(), measures.end(), name) != measures.end();
}

bool has_measure(const Expression& expression) {
  return std::any_of(measures.begin(), measures.end(),
                     [&](const char* measure) { return expression.mentions(measure); });
}

ParsedBound::ParsedBound(const Bound& bound)
    : typed(bound),
      stated(thm::stated_method(bound.method)),
      method(stated == nullptr ? method_of(bound) : Method{{.step = ""}, bound.method}) {
  const std::vector<std::string> constants = constants_of(method);
  is_open = bound.k.ends_with("..");
  std::tie(first_k, last_k) =
      read_range(is_open ? bound.k + std::to_string(largest_k) : bound.k, 0, largest_k);
  if (bound.mu) mu = parse_expression(*bound.mu, {"--mu", {}});

  Scope scope{"the step of " + method.name, constants, stated != nullptr};
  if (method.takes_varying_steps) scope.names.emplace_back("i");
  refuse_decimal_comma(bound.step.value_or(""));
  step_text = with_list_brackets(bound.step.value_or(method.step));
  if (stated == nullptr || !step_text.empty()) step = parse_expression(step_text, scope);
  if (const std::optional<int> length = list_length(step)) {
    if (std::exchange(is_open, false)) last_k = std::clamp(*length, first_k, largest_k);
    if (last_k > *length) {
      throw InputError(
          fmt::format("the list has {} steps, so a run cannot reach k = {}", *length, last_k));
    }
  }
  if (is_open) last_k = last_sampled_k(first_k);

  // A step that changes with i is no constant.
  scope = {"the bound on " + method.name, {measures.begin(), measures.end()}, stated != nullptr};
  if (method.problems != Problems::smooth && method.problems != Problems::composite)
    scope.names.resize(measures.size() - 2);
  scope.names.insert(scope.names.end(), constants.begin(), constants.end());
  if (!step.mentions("i")) scope.names.emplace_back("alpha");
  inequality = parse_inequality(bound.inequality, scope);

  if (stated == nullptr && !has_measure(inequality.smaller) && !has_measure(inequality.larger)) {
    throw InputError(fmt::format("the bound says nothing about the method: it must use one of {}",
                                 fmt::join(measures, ", ")));
  }
  if (first_k == 0 && (mentions("best_gap") || mentions("avg_gap"))) {
    throw InputError("best_gap and avg_gap are over k iterates, so --k must start from 1");
  }

  constexpr int spare_digits = 20;
  for (const auto& part : {step, inequality.smaller, inequality.larger, mu.value_or(Expression())})
    digits = std::clamp(digits_spanned(part) + spare_digits, digits, most_digits);
}

ParsedBound ParsedBound::at(int k) const {
  ParsedBound single = *this;
  single.typed.k = std::to_string(k);
  single.first_k = single.last_k = k;
  single.is_open = false;
  return single;
}

const Method& method_named(const std::string& name) {
  if (const Method* const method = find_method(name)) return *method;
  std::vector<std::string> names = method_names();
  for (const std::string& stated : thm::stated_method_names()) {
    if (std::count(names.begin(), names.end(), stated) == 0) names.push_back(stated);
  }
  throw InputError(fmt::format("there is no method '{}', only {}{}", name, fmt::join(names, ", "),
                               did_you_mean(name, names)));
}

}  // namespace optcheck::properties::detail
