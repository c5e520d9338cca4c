#pragma once

#include "properties/functions/regulariser.hpp"
#include "properties/functions/smooth.hpp"

// Use:
//
//   const auto problem = composite_problem(given);
//   check.at_most(problem.gap(problem.step(problem.x0, 1 / problem.L)), problem.gap(problem.x0));

namespace optcheck::properties {

/// Minimise φ = f + r from x₀ ∈ dom r. The truth is planted: x* and a subgradient s of r there come
/// first, and f is fitted so that ∇f(x*) = −s. No solver has a say in x*, φ*, L or μ.
template <class T>
struct CompositeProblem {
  /// Without a start it draws one, which is now and then x* or next to it.
  CompositeProblem(Given<T>& given, Space<T> space, Smooth<T> f, Regulariser<T> r, Point<T> x_star,
                   const std::optional<Point<T>>& start = {});

  Number<T> phi(const Point<T>& x) const;
  Number<T> gap(const Point<T>& x) const { return phi(x) - phi_star; }

  /// x⁺ = P_α(x − α∇f(x)), as the method under test computes it.
  Point<T> step(const Point<T>& x, const Number<T>& alpha) const;

  Space<T> space;
  Smooth<T> f;
  Regulariser<T> r;
  Point<T> x_star;
  Point<T> x0;
  Number<T> phi_star;
  Number<T> L;
  Number<T> mu;
  Number<T> R;  ///< ‖x₀ − x*‖.
};

/// For this r, and this ratio μ/L.
template <class T>
CompositeProblem<T> composite_problem(Given<T>& given, const Space<T>& space,
                                      const Regulariser<T>& r, const As<Number<T>>& mu_over_L);

/// For any operator of the library.
template <class T>
CompositeProblem<T> composite_problem(Given<T>& given, const As<Number<T>>& mu_over_L);

template <class T>
CompositeProblem<T> composite_problem(Given<T>& given) {
  return composite_problem(given, any_mu(given));
}

/// A step in (0, 1/L], mostly 1/L.
template <class T>
Number<T> short_step(Given<T>& given, const Number<T>& L, std::string_view name = "α") {
  return given.let(name, given.up_to_one("step*L") / L);
}

/// A step from far below 1/L to far above it.
template <class T>
Number<T> any_step(Given<T>& given, const Number<T>& L, std::string_view name = "α") {
  return given.let(name, given.scale("step*L", -10, 10) / L);
}

namespace detail {

/// The small families on which first-order methods are known to do worst. Their numbers are only
/// where the search starts.
std::span<const Family> hard_composite_problems();

}  // namespace detail

}  // namespace optcheck::properties
