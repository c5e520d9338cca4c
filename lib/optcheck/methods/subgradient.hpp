#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/methods/step_rules.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const auto method = subgradient_method(Norm(1.0), x0, steps::constant(0.01));
//
// It minimises a convex f that need not be smooth, from `x0`. `step` is one of the rules in
// step_rules.hpp, or any function of the iteration and the subgradient.
//
// Shor, Minimization Methods for Non-Differentiable Functions, 1985.

namespace optcheck {

namespace detail {

template <class T>
Vector<T> subgradient_step(const SubgradientOracle<T>& f, const StepRule<T>& rule, int i,
                           const Vector<T>& x) {
  const Vector<T> g = f.subgradient(x);
  if ((g.array() == T(0)).all()) return x;  // x is optimal, and a rule may divide by ‖g‖.
  const T alpha = rule(i, g);
  Argument{"subgradient_method", "step"}.positive(alpha);
  return finite_or_diverged<T>(x - alpha * g);
}

}  // namespace detail

/// x_{i+1} = xᵢ − αᵢgᵢ with gᵢ ∈ ∂f(xᵢ). f may rise: the guarantees are for the best iterate,
/// which `solve` keeps when it is given the objective.
template <class Start, class T = typename Start::Scalar>
Iterates<T> subgradient_method(As<Handle<SubgradientOracle<T>>> f, const Start& x0,
                               As<StepRule<T>> step) {
  f->require_point("x0", x0);
  return {x0, [f = std::move(f), step = std::move(step)](int i, const Vector<T>& x) {
            return detail::subgradient_step(*f, step, i, x);
          }};
}

/// The same, with a projection on `set` after each step.
template <class Start, class T = typename Start::Scalar>
Iterates<T> subgradient_method(As<Handle<SubgradientOracle<T>>> f, const Start& x0,
                               As<StepRule<T>> step, As<Handle<ConvexSet<T>>> set) {
  f->require_point("x0", x0);
  set->require_point("x0", x0);
  return {x0,
          [f = std::move(f), step = std::move(step), set](int i, const Vector<T>& x) {
            return set->project(detail::subgradient_step(*f, step, i, x));
          },
          [set](const Iterate<T>& iterate) { return iterate.k > 0 || set->contains(iterate.x); }};
}

}  // namespace optcheck
