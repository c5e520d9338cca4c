#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/sets/convex_set.hpp>
#include <optcheck/smooth/smooth_function.hpp>

namespace optcheck {

/// x_{k+1} = (1 − γ_k)x_k + γ_k s_k, where s_k minimises ⟨∇f(x_k), s⟩ over the set, and
/// `step(k)` gives γ_k ∈ (0, 1].
template <class Start, class T = typename Start::Scalar>
Iterates<T> frank_wolfe(As<Handle<SmoothFunction<T>>> f, As<Handle<LinearOracle<T>>> set,
                        const Start& x0, As<std::function<T(int)>> step) {
  f->require_point("x0", x0);
  set->require_point("x0", x0);
  return {x0,
          [f = std::move(f), set = std::move(set), step = std::move(step)](
              int k, const Vector<T>& x) -> Vector<T> {
            const T gamma = step(k);
            if (!(gamma > 0 && gamma <= 1)) {
              detail::Argument{"frank_wolfe", "step"}.reject(gamma, "be positive and at most 1");
            }
            const Vector<T> s = set->minimise_linear(detail::finite_or_diverged(f->gradient(x)));
            return T(1 - gamma) * x + gamma * s;
          }};
}

/// With γ_k = 2/(k + 2), the gap is at most 2LD²/(k + 2) from k = 1.
template <class Start, class T = typename Start::Scalar>
Iterates<T> frank_wolfe(As<Handle<SmoothFunction<T>>> f, As<Handle<LinearOracle<T>>> set,
                        const Start& x0) {
  return frank_wolfe<Vector<T>>(f, set, x0, [](int k) -> T { return T(2) / T(k + 2); });
}

}  // namespace optcheck
