#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/prox/proximable.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const auto summary = solve(proximal_gradient(f, r, x0, 1 / L), {.max_iterations = 500});
//
// It minimises f + r from `x0` with the constant step `alpha`, for a convex f whose gradient is
// L-Lipschitz and an r with a prox P. With r = Zero it is gradient descent. In the bound, R is the
// distance from x0 to a minimiser.
//
// Combettes and Wajs, Signal recovery by proximal forward-backward splitting, 2005. The rate: Beck
// and Teboulle, A fast iterative shrinkage-thresholding algorithm for linear inverse problems,
// 2009.

namespace optcheck {

namespace detail {

/// x ↦ P_α(x − α∇f(x)).
template <class T>
struct ForwardBackward {
  Handle<SmoothFunction<T>> f;
  Handle<Proximable<T>> r;
  T alpha;

  void require_start(const Vector<T>& x0) const {
    f->require_point("x0", x0);
    r->require_point("x0", x0);
  }

  /// A prox lands in the domain of r.
  auto feasibility() const {
    return [r = r](const Iterate<T>& iterate) {
      return iterate.k > 0 || is_finite(r->value(iterate.x));
    };
  }

  Vector<T> operator()(const Vector<T>& x) const {
    Vector<T> v = f->gradient(x);
    v = x - alpha * v;
    return r->prox(finite_or_diverged(std::move(v)), alpha);
  }
};

}  // namespace detail

/// x_{k+1} = P_α(x_k − α∇f(x_k)), for f + r. With α ≤ 1/L the gap is at most R²/(2αk).
template <class Start, class T = typename Start::Scalar>
Iterates<T> proximal_gradient(As<Handle<SmoothFunction<T>>> f, As<Handle<Proximable<T>>> r,
                              const Start& x0, const As<T>& alpha) {
  detail::Argument{"proximal_gradient", "alpha"}.positive(alpha);
  const detail::ForwardBackward<T> step{std::move(f), std::move(r), alpha};
  step.require_start(x0);
  return {x0, [step](int /*k*/, const Vector<T>& x) { return step(x); }, step.feasibility()};
}

}  // namespace optcheck
