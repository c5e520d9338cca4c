#include <fmt/format.h>

#include "properties/arithmetic/text.hpp"
#include "properties/bounds/evaluate.hpp"
#include "properties/bounds/parsed_bound.hpp"

namespace optcheck::properties::detail {

namespace {

/// The names of a bound, with each constant at 1.
struct PlainValues {
  std::vector<std::pair<std::string_view, Number<Real>>> known;

  void set(std::string_view name, const Number<Real>& value) {
    std::erase_if(known, [&](const auto& entry) { return entry.first == name; });
    known.emplace_back(name, value);
  }

  Number<Real> of(const Expression& expression) const {
    return evaluate<Real>(expression, [this](const std::string& name) {
      const auto found = std::find_if(known.begin(), known.end(),
                                      [&](const auto& entry) { return entry.first == name; });
      return found == known.end() ? Number<Real>(1) : found->second;
    });
  }

  /// " at k = 1, i = 0".
  std::string where(const Expression& expression) const {
    std::string list;
    for (const auto& [name, value] : known) {
      if (expression.mentions(name))
        list += fmt::format("{} {} = {}", list.empty() ? " at" : ",", name, text(value));
    }
    return list;
  }
};

Number<Real> valid_mu(const ParsedBound& bound) {
  if (!bound.mu) return Number<Real>(1) / 2;
  Number<Real> ratio = PlainValues().of(*bound.mu);
  const bool has_no_L = bound.method.problems == Problems::lipschitz;
  if (has_no_L && ratio != 0) throw InputError("--mu sets mu/L, and this method has no L");
  const bool is_strong = bound.method.needs_strong_convexity;
  if (!(ratio >= 0 && ratio <= 1) || (is_strong && ratio == 0)) {
    throw InputError(fmt::format("--mu is {}, but mu/L must be {} and at most 1", text(ratio),
                                 is_strong ? "positive" : "at least 0"));
  }
  return ratio;
}

void require_valid_step(const ParsedBound& bound, const PlainValues& values,
                        const Number<Real>& step) {
  const bool is_fraction = bound.method.steps_are_fractions();
  if (step.is_finite() && step > 0 && !(is_fraction && clearly_less(1, step))) return;
  throw InputError(fmt::format("the step {} is {}{}, but it must be {}", bound.step_text,
                               text(step), values.where(bound.step),
                               is_fraction ? "positive and at most 1" : "finite and positive"));
}

}  // namespace

void require_meaning(const ParsedBound& bound) {
  const WorkingPrecision precision(bound.digits);
  PlainValues values;
  const Number<Real> mu = valid_mu(bound);
  if (bound.stated != nullptr) return;
  values.set("mu", mu);
  for (int k = bound.first_k; k <= bound.last_k; ++k) {
    values.set("k", k);
    for (int i = 0; i < std::max(k, 1); ++i) {
      values.set("i", i);
      const Number<Real> step = values.of(bound.step);
      require_valid_step(bound, values, step);
      if (bound.mu && bound.method.needs_strong_convexity && clearly_less(1 / step, mu))
        throw InputError(bound.method.name + " needs a step of at most 1/mu");
      values.set("alpha", step);
    }
    for (const Expression& side : {bound.inequality.smaller, bound.inequality.larger}) {
      if (has_measure(side) || values.of(side).is_finite()) continue;
      throw InputError(fmt::format("a side of the bound is {}{}, but it must be a finite number",
                                   text(values.of(side)), values.where(side)));
    }
  }
}

}  // namespace optcheck::properties::detail
