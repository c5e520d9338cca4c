#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/sets/convex_set.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const auto summary = solve(frank_wolfe(f, L1Ball(2.0), x0), {.max_iterations = 500});
//
// It minimises a convex f over a bounded `set`, of which it asks only for the minimiser of a linear
// function. In the bound, L is the Lipschitz constant of the gradient and D the diameter of the
// set.
//
// Frank and Wolfe, An algorithm for quadratic programming, 1956; Jaggi, Revisiting Frank-Wolfe,
// 2013.

namespace optcheck {

/// x_{k+1} = (1 − γ_k)x_k + γ_k s_k, where s_k minimises ⟨∇f(x_k), s⟩ over the set, and
/// `step(k)` gives γ_k ∈ (0, 1].
template <class Start, class T = typename Start::Scalar>
Iterates<T> frank_wolfe(As<Handle<SmoothFunction<T>>> f, As<Handle<LinearOracle<T>>> set,
                        const Start& x0, As<std::function<T(int)>> step) {
  f->require_point("x0", x0);
  set->require_point("x0", x0);
  // A step of 1 lands in the set, and the iterates stay there. A bare linear oracle cannot tell
  // whether x₀ is in it: before a step of 1 it is not needed, and otherwise it is taken on trust.
  const auto whole_set = std::dynamic_pointer_cast<const ConvexSet<T>>(set.shared());
  const auto is_feasible = [whole_set, step,
                            has_landed = false](const Iterate<T>& iterate) mutable {
    if (!has_landed && iterate.k == 1) has_landed = step(0) == 1;
    if (!has_landed) has_landed = whole_set ? whole_set->contains(iterate.x) : step(0) != 1;
    return has_landed;
  };
  return {x0,
          [f = std::move(f), set = std::move(set), step = std::move(step)](
              int k, const Vector<T>& x) -> Vector<T> {
            const T gamma = step(k);
            if (!(gamma > 0 && gamma <= 1)) {
              detail::Argument{"frank_wolfe", "step"}.reject(gamma, "be positive and at most 1");
            }
            const Vector<T> s = set->minimise_linear(detail::finite_or_diverged(f->gradient(x)));
            return T(1 - gamma) * x + gamma * s;
          },
          is_feasible};
}

/// With γ_k = 2/(k + 2), the gap is at most 2LD²/(k + 2) from k = 1.
template <class Start, class T = typename Start::Scalar>
Iterates<T> frank_wolfe(As<Handle<SmoothFunction<T>>> f, As<Handle<LinearOracle<T>>> set,
                        const Start& x0) {
  return frank_wolfe<Vector<T>>(f, set, x0, [](int k) -> T { return T(2) / T(k + 2); });
}

}  // namespace optcheck
