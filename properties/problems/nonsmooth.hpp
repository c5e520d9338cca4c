#pragma once

#include "properties/functions/convex.hpp"
#include "properties/functions/set.hpp"

// Use:
//
//   const auto problem = nonsmooth_problem(given);
//   check.at_most(problem.gap(problem.x0), problem.G * problem.R);

namespace optcheck::properties {

/// Minimise a non-smooth convex f from x₀, with x*, f* and G planted. Where there is a choice of
/// subgradient the oracle makes it by a drawn rule, which is often the least helpful one.
template <class T>
struct NonsmoothProblem {
  Number<T> gap(const Point<T>& x) const { return f(x) - f_star; }

  /// The subgradient that a method gets at x.
  Point<T> subgradient(const Point<T>& x) const;

  Space<T> space;
  Convex<T> f;
  Handle<SubgradientOracle<T>> oracle;
  Point<T> x_star;
  Point<T> x0;
  Number<T> f_star;
  Number<T> G;  ///< Bounds every subgradient if μ = 0.
  Number<T> mu;
  Number<T> R;  ///< ‖x₀ − x*‖.
  std::optional<Set<T>> C{};
};

/// Over the whole space. It is μ-strongly convex, for μ = `curvature` in the units of the space.
template <class T>
NonsmoothProblem<T> nonsmooth_problem(Given<T>& given, const As<Number<T>>& curvature = 0);

/// The same, or else the worst case for a run of K steps: a function that takes shape as it is
/// asked. That one offers only the subgradients that it has given out.
template <class T>
NonsmoothProblem<T> problem_for_run(Given<T>& given, const Count<T>& K,
                                    const As<Number<T>>& curvature = 0);

/// Over C, and often with 0 ∉ ∂f(x*).
template <class T>
NonsmoothProblem<T> nonsmooth_problem(Given<T>& given, const Space<T>& space, const Set<T>& C);

/// Draws n, a unit of length, and the slope "G".
template <class T>
Space<T> lipschitz_space(Given<T>& given, int n) {
  const Number<T> length = given.unit("length");
  return {n, length, given.unit("G")};
}

}  // namespace optcheck::properties
