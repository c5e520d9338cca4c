#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   fista_rate(check, p, K);

namespace optcheck::theorems {

/// The definition of the method: x_k = (y_{k−1})⁺, with y_k = x_k + β_k(x_k − x_{k−1}) and y₀ = x₀.
/// A bound alone would let through a momentum that is wrong but harmless.
template <class T>
void follows_recurrence(Check<T>& check, const CompositeProblem<T>& p, const Run<T>& x,
                        const Count<T>& k, const Number<T>& previous_beta) {
  const Point<T> y = k == 1 ? x[0] : x[k - 1] + previous_beta * (x[k - 1] - x[k - 2]);
  check.step("the recurrence").equal(x[k], p.r.prox(y - p.f.gradient(y) / p.L, 1 / p.L));
}

/// The recurrence is the same at every step, so its first few show any fault in it.
inline constexpr int steps_to_follow = 6;

template <class T>
Number<T> fista_bound(const Number<T>& L, const Number<T>& R, const As<Number<T>>& k) {
  return 2 * L * square(R) / square(k + 1);
}

/// gap(x₀) + (μ/2)R². The accelerated linear rate is this times (1 − √(μ/L))ᵏ.
template <class T>
Number<T> initial_energy(const CompositeProblem<T>& p) {
  return p.gap(p.x0) + p.mu / 2 * square(p.R);
}

template <class T>
void fista_rate(Check<T>& check, const CompositeProblem<T>& p, const Count<T>& K) {
  const auto x = run::fista(p, K);
  Number<T> t = 1;
  Number<T> beta;
  for (const auto k : check.each(1, K)) {
    if (k <= steps_to_follow) follows_recurrence(check, p, x, k, beta);
    const Number<T> previous_t = std::exchange(t, (1 + sqrt(1 + 4 * square(t))) / 2);
    beta = (previous_t - 1) / t;
    check.at_most(p.gap(x[k]), fista_bound(p.L, p.R, k));
  }
}

}  // namespace optcheck::theorems
