#include "properties/bounds/bound.hpp"

#include <fmt/format.h>

#include "properties/bounds/evaluate.hpp"
#include "properties/bounds/parsed_bound.hpp"
#include "properties/problems/interpolated.hpp"
#include "properties/theorem.hpp"

namespace optcheck::properties {

namespace detail {
namespace {

/// The values of the names in a bound, on one instance.
template <class T>
class Values {
 public:
  void set(std::string_view name, Number<T> value) {
    for (auto& [known, stored] : entries_) {
      if (known != name) continue;
      stored = std::move(value);
      return;
    }
    entries_.emplace_back(name, std::move(value));
  }

  Number<T> of(const Expression& expression) const {
    return evaluate<T>(expression, [this](const std::string& name) { return at(name); });
  }

  /// Whether it uses something that may vanish, as at x₀ = x*, and does so here. If it is then
  /// undefined, the instance is to blame and not the expression.
  bool is_degenerate(const Expression& expression) const {
    return std::any_of(entries_.begin(), entries_.end(), [&](const auto& entry) {
      const std::string_view name = entry.first;
      return (is_measure(name) || name == "R" || name == "D" || name == "V0") &&
             expression.mentions(name) && !clearly_less(0, entry.second);
    });
  }

  /// " at k = 1, L = 2".
  std::string where(const Expression& expression) const {
    std::string list;
    for (const auto& [name, value] : entries_) {
      if (expression.mentions(name))
        list += fmt::format("{} {} = {}", list.empty() ? " at" : ",", name, text(value));
    }
    return list;
  }

 private:
  const Number<T>& at(std::string_view name) const {
    for (const auto& [known, value] : entries_) {
      if (known == name) return value;
    }
    throw std::logic_error(fmt::format("'{}' has no value", name));
  }

  std::vector<std::pair<std::string_view, Number<T>>> entries_;
};

/// In double the fault may be one of rounding, so there it only sends the case to high precision.
template <class T>
[[noreturn]] void reject_input(const std::string& message) {
  if constexpr (std::is_same_v<T, double>) throw std::domain_error(message);
  throw InputError(message);
}

template <class T>
void require_valid_step(const ParsedBound& bound, const Values<T>& values, const Number<T>& step) {
  const bool is_fraction =
      bound.method.problems == Problems::constrained && !bound.method.is_mirror();
  if (step.is_finite() && step > 0 && !(is_fraction && clearly_less(1, step))) return;
  reject_input<T>(fmt::format("the step {} is {}{}, but it must be {}", bound.step_text, text(step),
                              values.where(bound.step),
                              is_fraction ? "positive and at most 1" : "finite and positive"));
}

template <class T>
[[noreturn]] void reject_side(const Values<T>& values, const Expression& side) {
  reject_input<T>(fmt::format("a side of the bound is {}{}, but it must be a finite number",
                              text(values.of(side)), values.where(side)));
}

template <class T>
Values<T> plain_constants(const Number<T>& mu_over_L) {
  Values<T> values;
  for (const char* const name : {"L", "G", "R", "D", "V0"}) values.set(name, 1);
  values.set("mu", mu_over_L);
  return values;
}

/// One case of a bound: a problem, a run of the method on it, and the comparison at each k.
template <class T>
class BoundCase {
 public:
  BoundCase(const ParsedBound& bound, Given<T>& given, Check<T>& check)
      : bound_(bound),
        given_(given),
        check_(check),
        K_(bound.is_open ? given.open_horizon(bound.first_k, bound.last_k)
                         : given.horizon(bound.first_k, bound.last_k)) {
    given.assume(K_ <= bound.step.list_length().value_or(K_.index()));
    values_.set("k", K_);
  }

  void run() {
    const bool is_mirror = bound_.method.is_mirror();
    switch (bound_.method.problems) {
      case Problems::lipschitz: return is_mirror ? mirror_nonsmooth() : lipschitz();
      case Problems::constrained: return is_mirror ? mirror() : constrained();
      default: return composite();
    }
  }

 private:
  Number<T> mu_over_L() {
    if (bound_.mu) return values_.of(*bound_.mu);
    const bool is_needed = bound_.method.is_fista_strong() || bound_.mentions("mu");
    return is_needed ? positive_mu(given_) : any_mu(given_);
  }

  void know(const CompositeProblem<T>& p) {
    values_.set("L", p.L);
    values_.set("mu", p.mu);
    values_.set("R", p.R);
  }

  void know(const NonsmoothProblem<T>& p) {
    values_.set("G", p.G);
    values_.set("R", p.R);
  }

  /// α₀ … α_{K−1}, and α₀ even if K = 0.
  Sequence<Number<T>> steps() {
    Sequence<Number<T>> alpha;
    for (int i = 0; i < std::max(K_.index(), 1); ++i) {
      if (i > 0 && !bound_.step.mentions("i")) {
        alpha.push_back(alpha[0]);
        continue;
      }
      values_.set("i", i);
      alpha.push_back(values_.of(bound_.step));
      given_.assume((alpha[i].is_finite() && clearly_less(0, alpha[i])) ||
                    !values_.is_degenerate(bound_.step));
      require_valid_step(bound_, values_, alpha[i]);
      given_.let(bound_.step.mentions("i") ? "α" + std::to_string(i) : "α", alpha[i]);
    }
    values_.set("alpha", alpha[0]);
    return alpha;
  }

  Setup<T> setup_at(const Point<T>& x0, const Sequence<Number<T>>& alpha) const {
    return {&given_.code(), x0.value(), [alpha](int i) { return alpha[i].value(); }};
  }

  Setup<T> setup_for(const CompositeProblem<T>& p, const Sequence<Number<T>>& alpha) const {
    Setup<T> setup = setup_at(p.x0, alpha);
    setup.L = p.L.value();
    setup.mu = p.mu.value();
    setup.f = p.f.oracle;
    return setup;
  }

  void composite() {
    const Number<T> ratio = mu_over_L();
    const bool has_r = bound_.method.problems == Problems::composite;
    const auto p =
        has_r || is_interpolated(given_) ? composite_problem(given_, ratio) : smooth_problem(ratio);
    know(p);
    const auto alpha = steps();
    if (bound_.method.is_fista_strong() && clearly_less(1 / alpha[0], p.mu)) {
      given_.assume(bound_.mu.has_value());
      reject_input<T>("fista-strong needs a step of at most 1/mu");
    }
    Setup<T> setup = setup_for(p, alpha);
    if (has_r) setup.r = p.r.oracle;
    const Number<T> longest = *std::max_element(alpha.begin(), alpha.end());
    compare(p, run::iterates(p, bound_.method.start(setup), longest, K_));
  }

  CompositeProblem<T> smooth_problem(const Number<T>& ratio) {
    const Space<T> space = any_space(given_);
    return composite_problem(given_, space, regulariser_of_kind(given_, space, "zero"), ratio);
  }

  void lipschitz() {
    const auto p = problem_for_run(given_, K_);
    know(p);
    Setup<T> setup = setup_at(p.x0, steps());
    setup.nonsmooth = p.oracle;
    compare(p, run::iterates(given_, bound_.method.start(setup), K_, p.x_star.size()));
  }

  void constrained() {
    const Number<T> ratio = mu_over_L();
    Values<T> plain = plain_constants(ratio);
    plain.set("k", K_);
    const auto p = frank_wolfe_problem(given_, K_, ratio, [&](int i) {
      plain.set("i", i);
      return min(plain.of(bound_.step), 1);
    });
    know(p);
    values_.set("D", p.C.D);
    Setup<T> setup = setup_for(p, steps());
    setup.set = p.C.oracle;
    compare(p, run::iterates(given_, bound_.method.start(setup), K_, p.C.extent));
  }

  template <class Problem>
  void descend(const Problem& p, const Mirror<T>& map) {
    know(p);
    values_.set("V0", map.V(p.x_star, p.x0));
    compare(p, run::mirror_descent(p, map, steps()[0], K_));
  }

  void mirror() {
    const auto map = Mirror<T>::any(given_);
    descend(mirror_problem(given_, map, mu_over_L()), map);
  }

  void mirror_nonsmooth() {
    const auto map = Mirror<T>::any(given_);
    descend(nonsmooth_mirror_problem(given_, map), map);
  }

  template <class Problem>
  void compare(const Problem& p, const Run<T>& x) {
    const int first_in_mean = bound_.method.first_in_mean();
    const Inequality& inequality = bound_.inequality;
    const auto best = inequality.mentions("best_gap") ? best_gaps(p, x) : Sequence<Number<T>>();
    if (inequality.mentions("gap0")) values_.set("gap0", p.gap(x[0]));
    Point<T> sum = x[std::min(first_in_mean, K_.index())];
    int summed = 1;
    // A step that depends on k makes a different run for each k.
    for (const auto k :
         check_.each(bound_.step.mentions("k") ? K_ : Count<T>(bound_.first_k), K_)) {
      values_.set("k", k);
      if (inequality.mentions("gap")) values_.set("gap", p.gap(x[k]));
      if (inequality.mentions("dist2")) values_.set("dist2", squared_distance(x[k], p.x_star));
      if (inequality.mentions("best_gap")) values_.set("best_gap", best[k]);
      if (inequality.mentions("avg_gap")) {
        while (summed < k) sum += x[first_in_mean + summed++];
        values_.set("avg_gap", p.gap(sum / k));
      }
      if constexpr (std::is_same_v<Problem, CompositeProblem<T>>) {
        if (inequality.mentions("grad_norm") || inequality.mentions("grad_norm2")) {
          const Point<T> mapping = gradient_mapping(p, x[k]);
          values_.set("grad_norm", norm(mapping));
          values_.set("grad_norm2", squared_norm(mapping));
        }
      }
      const auto smaller = side(inequality.smaller);
      const auto larger = side(inequality.larger);
      if (smaller && larger) check_.at_most(*smaller, *larger, {"the bound", 0});
    }
  }

  /// At the step 1/L. Without r it is the gradient.
  Point<T> gradient_mapping(const CompositeProblem<T>& p, const Point<T>& x) const {
    Point<T> g = p.f.gradient(x);
    if (bound_.method.problems == Problems::smooth) return g;
    return p.L * (x - p.r.prox(x - g / p.L, 1 / p.L));
  }

  /// Nothing where a degenerate instance leaves it undefined.
  std::optional<Number<T>> side(const Expression& expression) const {
    Number<T> value = values_.of(expression);
    if (value.is_finite() && std::isfinite(value.size())) return value;
    if (values_.is_degenerate(expression)) return std::nullopt;
    if (std::isnan(approximate(value.value()))) reject_side(values_, expression);
    return value;
  }

  const ParsedBound& bound_;
  Given<T>& given_;
  Check<T>& check_;
  Count<T> K_;
  Values<T> values_;
};

Number<Real> valid_mu(const ParsedBound& bound) {
  if (!bound.mu) return Number<Real>(1) / 2;
  Number<Real> ratio = Values<Real>().of(*bound.mu);
  const bool has_no_L = bound.method.problems == Problems::lipschitz;
  if (has_no_L && ratio != 0) throw InputError("--mu sets mu/L, and this method has no L");
  const bool is_strong = bound.method.is_fista_strong();
  if (!(ratio >= 0 && ratio <= 1) || (is_strong && ratio == 0)) {
    throw InputError(fmt::format("--mu is {}, but mu/L must be {} and at most 1", text(ratio),
                                 is_strong ? "positive" : "at least 0"));
  }
  return ratio;
}

/// Tries the step and the bound at every k with each constant at 1. Sampling alone might stop at a
/// counterexample before it met the k at which they make no sense.
void require_meaning(const ParsedBound& bound, int digits) {
  const WorkingPrecision precision(digits);
  Values<Real> values = plain_constants(valid_mu(bound));
  for (int k = bound.first_k; k <= bound.last_k; ++k) {
    values.set("k", k);
    for (int i = 0; i < std::max(k, 1); ++i) {
      values.set("i", i);
      values.set("alpha", values.of(bound.step));
      require_valid_step(bound, values, values.of(bound.step));
    }
    for (const Expression& side : {bound.inequality.smaller, bound.inequality.larger}) {
      if (!has_measure(side) && !values.of(side).is_finite()) reject_side(values, side);
    }
  }
}

}  // namespace
}  // namespace detail

Claim claim_of(const Bound& bound) {
  const detail::ParsedBound parsed(bound);
  detail::require_meaning(parsed, settings_for(bound).digits);
  const std::string range =
      fmt::format("{}..{}", parsed.first_k, parsed.is_open ? "" : std::to_string(parsed.last_k));
  Claim claim = make_claim(
      bound_id,
      {.title = bound.method,
       .statement = bound.inequality,
       .hypotheses = fmt::format(
           "step {}, {}{}", parsed.step_text,
           parsed.is_open ? fmt::format("every k from {}", parsed.first_k) : "k = " + range,
           bound.mu ? ", mu/L = " + *bound.mu : "")},
      [parsed]<class T>(Given<T>& given, Check<T>& check) {
        detail::BoundCase<T>(parsed, given, check).run();
      });
  claim.recipe = {{"method", bound.method},
                  {"inequality", bound.inequality},
                  {"step", parsed.step_text},
                  {"k", range}};
  if (bound.mu) claim.recipe["mu"] = *bound.mu;
  return claim;
}

}  // namespace optcheck::properties
