#pragma once

#include <optcheck/methods/proximal_gradient.hpp>

// Use:
//
//   const auto summary = solve(fista(f, r, x0, L), {.max_iterations = 500});
//
// These minimise f + r from `x0`, for a convex f whose gradient is L-Lipschitz and an r with a prox
// P. `L` may be any upper bound, and `mu` any lower bound on the strong convexity of f. In the
// bounds, R is the distance from x0 to a minimiser.
//
// Beck and Teboulle, A fast iterative shrinkage-thresholding algorithm for linear inverse problems,
// 2009. The constant momentum: Nesterov, Introductory Lectures on Convex Optimization, 2004.

namespace optcheck {

/// x_k = P_{1/L}(y_{k−1} − ∇f(y_{k−1})/L), y_k = x_k + β_k(x_k − x_{k−1}), y₀ = x₀.
/// `momentum(k)` gives β_k, and is called for k = 1, 2, … in order.
template <class Start, class T = typename Start::Scalar>
Iterates<T> accelerated(As<Handle<SmoothFunction<T>>> f, As<Handle<Proximable<T>>> r,
                        const Start& x0, const As<T>& L, As<std::function<T(int)>> momentum) {
  detail::Argument{"fista", "L"}.positive(L);
  const detail::ForwardBackward<T> step{std::move(f), std::move(r), 1 / L};
  step.require_start(x0);
  return {
      x0,
      [step, momentum = std::move(momentum), y = Vector<T>(x0)](int k, const Vector<T>& x) mutable {
        Vector<T> next = step(y);
        y = next + momentum(k + 1) * (next - x);
        if (!detail::all_finite(y)) throw Diverged();
        return next;
      },
      step.feasibility()};
}

/// β_k = (t_{k−1} − 1)/t_k, with t₀ = 1 and t_k = (1 + √(1 + 4t_{k−1}²))/2.
/// The gap is at most 2LR²/(k + 1)².
template <class Start, class T = typename Start::Scalar>
Iterates<T> fista(As<Handle<SmoothFunction<T>>> f, As<Handle<Proximable<T>>> r, const Start& x0,
                  const As<T>& L) {
  return accelerated<Vector<T>>(f, r, x0, L, [t = T(1)](int /*k*/) mutable -> T {
    using std::sqrt;
    const T previous = std::exchange(t, (1 + sqrt(1 + 4 * t * t)) / 2);
    return (previous - 1) / t;
  });
}

/// β_k = (k − 1)/(k + 2). The gap is at most 2LR²/k².
template <class Start, class T = typename Start::Scalar>
Iterates<T> fista_simple(As<Handle<SmoothFunction<T>>> f, As<Handle<Proximable<T>>> r,
                         const Start& x0, const As<T>& L) {
  return accelerated<Vector<T>>(f, r, x0, L, [](int k) -> T { return T(k - 1) / T(k + 2); });
}

/// β = (√(L/μ) − 1)/(√(L/μ) + 1), for a μ-strongly convex f. The gap falls as (1 − √(μ/L))^k.
template <class Start, class T = typename Start::Scalar>
Iterates<T> fista_strong(As<Handle<SmoothFunction<T>>> f, As<Handle<Proximable<T>>> r,
                         const Start& x0, const As<T>& L, const As<T>& mu) {
  using std::sqrt;
  detail::Argument{"fista_strong", "L"}.positive(L);
  if (!(mu > 0 && mu <= L)) {
    detail::Argument{"fista_strong", "mu"}.reject(mu, "be positive and at most L");
  }
  const T root = sqrt(L / mu);
  return accelerated<Vector<T>>(f, r, x0, L,
                                [beta = T((root - 1) / (root + 1))](int /*k*/) { return beta; });
}

}  // namespace optcheck
