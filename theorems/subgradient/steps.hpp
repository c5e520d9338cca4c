#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const auto problem = problem_for_run(given, K);
//   const auto iterates = run::subgradient(problem, any_subgradient_steps(given, problem, K));

namespace optcheck::theorems {

/// For the best gap, from the sum of the steps and the sum of their squares.
template <class T>
Number<T> subgradient_bound(const Number<T>& R, const As<Number<T>>& G, const Number<T>& steps,
                            const Number<T>& squares) {
  return (square(R) + square(G) * squares) / (2 * steps);
}

/// A step from far below to far above length/G, which is about the step that reaches x* at once.
template <class T>
Number<T> any_subgradient_step(Given<T>& given, const NonsmoothProblem<T>& p,
                               std::string_view name = "α") {
  return given.let(name, given.scale("step", -10, 4) * p.space.length / p.G);
}

/// The method under test got from x_{k−1} to x_k by the step that the hypotheses name.
template <class T>
void takes_step(Check<T>& check, const NonsmoothProblem<T>& p, const Run<T>& x, const Count<T>& k,
                const Number<T>& alpha) {
  check.step("the step rule").equal(x[k], x[k - 1] - alpha * p.subgradient(x[k - 1]));
}

/// K positive steps that follow no rule.
template <class T>
Sequence<Number<T>> any_subgradient_steps(Given<T>& given, const NonsmoothProblem<T>& p,
                                          const Count<T>& K) {
  const Number<T> longest = given.scale("step", -10, 4) * p.space.length / p.G;
  const Point<T> shares = given.usually_ones("steps", K.index());
  Sequence<Number<T>> alpha;
  for (int i = 0; i < K.index(); ++i) {
    alpha.push_back(
        given.let("α" + std::to_string(i), longest * max(shares[i], Number<T>(1) / 1024)));
  }
  return alpha;
}

}  // namespace optcheck::theorems
