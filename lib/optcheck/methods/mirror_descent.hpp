#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/mirror/mirror_map.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const auto summary = solve(mirror_descent(f, EntropyMap<double>(), x0, 1 / L));
//
// These minimise a convex f over the set of the mirror `map`, whose divergence is V, with the
// constant step `gamma`. L is measured in the norm of the map. For the entropy, `x0` should have no
// zero entry, since that would stay zero.
//
// Nemirovski and Yudin, Problem Complexity and Method Efficiency in Optimization, 1983; Beck and
// Teboulle, Mirror descent and nonlinear projected subgradient methods for convex optimization,
// 2003.

namespace optcheck {

namespace detail {

template <class T, class Slope>
Iterates<T> mirror_steps(Slope slope, Handle<MirrorMap<T>> map, const Vector<T>& x0,
                         const T& gamma) {
  Argument{"mirror_descent", "gamma"}.positive(gamma);
  map->require_point("x0", x0);
  // A step lands in the set, so a point of the set is one that a step with no slope leaves alone.
  const auto is_feasible = [map, gamma](const Iterate<T>& iterate) {
    const auto& [k, x] = iterate;
    return k > 0 || (map->step(x, Vector<T>::Zero(x.size()), gamma) - x).norm() <=
                        64 * x.size() * epsilon<T>() * x.norm();
  };
  return {x0,
          [slope, map, gamma](int /*k*/, const Vector<T>& x) {
            return map->step(x, finite_or_diverged(slope(x)), gamma);
          },
          is_feasible};
}

}  // namespace detail

/// x_{k+1} minimises γ⟨∇f(x_k), x⟩ + V(x, x_k). With γ ≤ 1/L, the gap at the mean of x₁ … x_k is
/// at most V(x*, x₀)/(γk).
template <class Start, class T = typename Start::Scalar>
Iterates<T> mirror_descent(As<Handle<SmoothFunction<T>>> f, As<Handle<MirrorMap<T>>> map,
                           const Start& x0, const As<T>& gamma) {
  f->require_point("x0", x0);
  return detail::mirror_steps<T>([f = std::move(f)](const Vector<T>& x) { return f->gradient(x); },
                                 std::move(map), x0, gamma);
}

/// The same with subgradients. The guarantee is for the mean of x₀ … x_{k−1}.
template <class Start, class T = typename Start::Scalar>
Iterates<T> mirror_subgradient(As<Handle<SubgradientOracle<T>>> f, As<Handle<MirrorMap<T>>> map,
                               const Start& x0, const As<T>& gamma) {
  f->require_point("x0", x0);
  return detail::mirror_steps<T>(
      [f = std::move(f)](const Vector<T>& x) { return f->subgradient(x); }, std::move(map), x0,
      gamma);
}

}  // namespace optcheck
