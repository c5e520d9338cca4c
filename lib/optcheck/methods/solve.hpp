#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optional>
#include <string_view>

// Use:
//
//   const auto summary = solve(fista(f, r, x0, L), {.max_iterations = 500});
//   const Eigen::VectorXd answer = summary.x;
//
// StoppingRules describes each way to stop, and the Summary says which of them applied.

namespace optcheck {

enum class StopReason { iteration_limit, small_step, target_reached, requested, diverged };

constexpr std::string_view describe(StopReason reason) {
  switch (reason) {
    case StopReason::iteration_limit: return "the iteration limit was reached";
    case StopReason::small_step: return "the last step was within step_tolerance";
    case StopReason::target_reached: return "the objective reached the target";
    case StopReason::requested: return "stop_when returned true";
    case StopReason::diverged: return "the next iterate was not finite";
  }
  return "";
}

template <class T>
struct StoppingRules {
  int max_iterations = 1000;
  /// Stop once ‖x_k − x_{k−1}‖ is at most this. For proximal gradient that is α‖G_α(x)‖; for the
  /// other methods a short step says little.
  std::optional<T> step_tolerance{};
  /// Evaluated at every iterate, so that the summary holds the best one.
  std::function<T(const Vector<T>&)> objective{};
  /// Stop once the objective is at most this.
  std::optional<T> target{};
  /// Sees every iterate from x₀ on: a duality gap, a clock, a log.
  std::function<bool(const Iterate<T>&)> stop_when{};
};

template <class T>
struct Summary {
  /// Of the iterates that meet the constraints: the best if there is an objective, else the last.
  Vector<T> x;
  /// The objective at x.
  std::optional<T> value;
  int iterations = 0;
  StopReason reason = StopReason::iteration_limit;
};

namespace detail {

template <class T>
void validate(const StoppingRules<T>& rules) {
  Argument{"solve", "max_iterations"}.count(rules.max_iterations, 0);
  if (rules.step_tolerance) Argument{"solve", "step_tolerance"}.non_negative(*rules.step_tolerance);
  if (rules.target && !(rules.objective && is_finite(*rules.target))) {
    Argument{"solve", "target"}.reject(*rules.target, "be finite and come with an objective");
  }
}

template <class T>
void keep_best(Summary<T>& summary, const StoppingRules<T>& rules, const Vector<T>& x) {
  if (rules.objective) {
    T value = rules.objective(x);
    if (summary.value && is_finite(*summary.value) && !(value <= *summary.value)) return;
    summary.value = std::move(value);
  }
  summary.x = x;
}

}  // namespace detail

/// Runs any method until one of the rules stops it. An iterate outside the constraints is never the
/// answer, and only max_iterations stops there. Throws std::invalid_argument if all were outside.
template <class T>
Summary<T> solve(Iterates<T> method, const As<StoppingRules<T>>& rules = {}) {
  detail::validate(rules);
  Summary<T> summary;
  bool has_answer = false;
  const auto stop = [&](StopReason reason) {
    if (!has_answer) {
      throw std::invalid_argument(
          "solve: x0 is not known to meet the constraints, and no iterate came to meet them");
    }
    summary.reason = reason;
    return summary;
  };
  for (Vector<T> previous;; ++summary.iterations) {
    const Vector<T>& x = method.current().x;
    if (method.is_feasible()) {
      detail::keep_best(summary, rules, x);
      has_answer = true;
    }
    if (rules.stop_when && rules.stop_when(method.current()) && has_answer)
      return stop(StopReason::requested);
    if (rules.target && has_answer && *summary.value <= *rules.target)
      return stop(StopReason::target_reached);
    if (rules.step_tolerance && has_answer) {
      if (previous.size() > 0 && detail::euclidean_norm<T>(x - previous) <= *rules.step_tolerance) {
        return stop(StopReason::small_step);
      }
      previous = x;
    }
    if (summary.iterations == rules.max_iterations) return stop(StopReason::iteration_limit);
    try {
      method.advance();
    } catch (const Diverged&) {
      return stop(StopReason::diverged);
    }
  }
}

}  // namespace optcheck
