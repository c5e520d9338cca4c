#pragma once

#include "properties/functions/space.hpp"

// Use:
//
//   const Smooth<T>& f = p.f;  // Or one that smooth_function draws.
//   check.at_most(f.bregman(p.x0, p.x_star), f.L / 2 * square(p.R));

namespace optcheck::properties {

/// A differentiable function, as a claim uses it.
template <class T>
class Smooth {
 public:
  Smooth(const Given<T>& given, Handle<SmoothFunction<T>> oracle, TermSizes<T> sizes, Number<T> L,
         Number<T> mu);

  Number<T> operator()(const Point<T>& x) const;
  Point<T> gradient(const Point<T>& x) const;

  /// D_f(x, y) = f(x) − f(y) − ⟨∇f(y), x − y⟩.
  Number<T> bregman(const Point<T>& x, const Point<T>& y) const;

  /// By central differences of the gradient, so to about two thirds of the digits.
  LinearMap<T> hessian(const Point<T>& x) const;

  const Given<T>& given() const { return *given_; }

  Handle<SmoothFunction<T>> oracle;
  TermSizes<T> sizes;
  Number<T> L;
  Number<T> mu;
  Number<T> L_in_l1;  ///< ‖∇f(x) − ∇f(y)‖_∞ ≤ L_in_l1·‖x − y‖₁.

 private:
  const Given<T>* given_;
};

/// Values of μ/L, down to below 1e-8. `any_mu` is 0 half of the time.
template <class T>
Number<T> any_mu(Given<T>& given);
template <class T>
Number<T> positive_mu(Given<T>& given);

enum class Shapes { all, twice_differentiable };

/// An L-smooth, μ-strongly convex function, with L the curvature of the space, whose gradient at
/// `at.x` is `at.g`. It is made from one of the library's smooth functions.
template <class T>
Smooth<T> smooth_function(Given<T>& given, const Space<T>& space, const Number<T>& mu_over_L,
                          const Tangent<T>& at, Shapes shapes = Shapes::all);

/// The same, through a drawn point with a drawn gradient.
template <class T>
Smooth<T> smooth_function(Given<T>& given, const Space<T>& space, Shapes shapes = Shapes::all);

/// f = 0, which is L-smooth for every L.
template <class T>
Smooth<T> zero_function(const Given<T>& given, const Space<T>& space);

/// f(x) = xᵀAx/2 + ⟨b, x⟩, for an A whose eigenvalues the caller knows to lie in [μ, L].
template <class T>
Smooth<T> quadratic_function(const Given<T>& given, const Matrix<T>& A, const Point<T>& b,
                             const Number<T>& L, const Number<T>& mu);

}  // namespace optcheck::properties
