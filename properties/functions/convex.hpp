#pragma once

#include "properties/functions/smooth.hpp"

// Use:
//
//   const Convex<T> f = kinked_function(given, space, "h", x);
//   check.at_most(dot(f.subgradient(given, "g", x), x), f.support(x, x));

namespace optcheck::properties {

/// A finite convex function with its whole subdifferential, as a claim uses it.
template <class T>
class Convex {
 public:
  Convex(const Given<T>& given, Handle<ConvexFunction<T>> oracle, TermSizes<T> sizes, Number<T> G);

  Number<T> operator()(const Point<T>& x) const;

  /// The g ∈ ∂f(x) that the code under test says maximises ⟨g, d⟩.
  Point<T> extreme(const Point<T>& x, const Point<T>& d) const;

  /// That maximum.
  Number<T> support(const Point<T>& x, const Point<T>& d) const { return dot(extreme(x, d), d); }

  /// f′(x; d) from values of f alone, by a step of about √ε. It has half of the digits.
  Number<T> derivative(const Point<T>& x, const Point<T>& d) const;

  /// A drawn element of ∂f(x): an extreme point, or a mixture of two.
  Point<T> subgradient(Given<T>& given, const std::string& name, const Point<T>& x) const;

  /// The function with its subgradients passed off as gradients, and with any L that is claimed.
  Smooth<T> as_if_smooth(const Number<T>& L) const;

  const Given<T>& given() const { return *given_; }

  Handle<ConvexFunction<T>> oracle;
  TermSizes<T> sizes;
  Number<T> G;  ///< A Lipschitz constant, apart from the term (μ/2)‖·‖².
  Number<T> mu = 0;

 private:
  const Given<T>* given_;
};

inline constexpr int p_infinity = 0;

/// ‖x‖_p on ℝⁿ.
template <class T>
Convex<T> norm_function(const Given<T>& given, int n, int p);

template <class T>
Convex<T> max_affine(const Given<T>& given, const Matrix<T>& A, const Point<T>& b);

template <class T>
Convex<T> scaled(const As<Number<T>>& a, const Convex<T>& f);

template <class T>
Convex<T> sum(const std::vector<Convex<T>>& parts);

template <class T>
Convex<T> maximum(const std::vector<Convex<T>>& parts);

/// x ↦ f(Ax + b).
template <class T>
Convex<T> composed(const Convex<T>& f, const LinearMap<T>& A, const Point<T>& b);

/// x ↦ f(d) + ⟨at.g, d⟩ + (μ/2)‖d‖² + constant, with d = x − at.x.
template <class T>
Convex<T> shifted_and_tilted(const Convex<T>& f, const Tangent<T>& at, const As<Number<T>>& mu,
                             const As<Number<T>>& constant);

template <class T>
[[deprecated("use shifted_and_tilted()")]] Convex<T> moved(const Convex<T>& f, const Tangent<T>& at,
                                                           const As<Number<T>>& mu,
                                                           const As<Number<T>>& constant) {
  return shifted_and_tilted(f, at, mu, constant);
}

}  // namespace optcheck::properties
