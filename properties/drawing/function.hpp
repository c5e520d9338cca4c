#pragma once

#include "properties/functions/regulariser.hpp"
#include "properties/functions/smooth.hpp"
#include "properties/problems/nonsmooth.hpp"

namespace optcheck::properties::detail::thm {

/// A function of any family, as a theorem uses it. It has the oracles that the theorem asks for.
template <class T>
struct Function {
  std::function<T(const Vector<T>&)> value{};
  /// The gradient, or the subgradient that a method is given.
  std::function<Vector<T>(const Vector<T>&)> slope{};
  /// A subgradient that leans along a direction.
  std::function<Vector<T>(const Vector<T>& x, const Vector<T>& direction)> extreme{};
  std::function<Vector<T>(const Vector<T>& v, const T& alpha)> prox{};
  std::function<Vector<T>(const Vector<T>& x, const Vector<T>& v)> hessian{};
  /// A point of the domain, if that may not be the whole space, with a subgradient there.
  std::function<LazyTangent<T>(const std::string& name)> draw{};
  TermSizes<T> sizes{};
  Size<T> change_of_hessian = 0;
  std::optional<Point<T>> centre{};  ///< Where its kinks meet.

  // Where the library has made it, its own objects.
  std::optional<Handle<SmoothFunction<T>>> smooth{};
  std::optional<Handle<Proximable<T>>> proximable{};

  static Function of(const Smooth<T>& f);
  static Function of(const Regulariser<T>& r);
  static Function of(const NonsmoothProblem<T>& p);

  /// x ↦ this(d) + ⟨at.g, d⟩ + (μ/2)‖d‖² + level, with d = x − at.x.
  Function placed(const Tangent<T>& at, const Number<T>& mu, const Number<T>& level) const;

  // As the library's methods take it. These borrow the function.
  Handle<SmoothFunction<T>> as_smooth() const;
  Handle<Proximable<T>> as_proximable() const;
  Handle<SubgradientOracle<T>> as_subgradients() const;
};

/// "name(x) = shape + ⟨g, d⟩ + (μ/2)‖d‖² + level, where d = x − centre".
template <class T>
std::string placed_text(const std::string& name, const std::string& shape, const Tangent<T>& at,
                        const Number<T>& mu, const Number<T>& level);

/// What a piecewise quadratic may do.
template <class T>
struct Bends {
  Number<T> least_curvature = 0;
  Number<T> greatest_curvature = 0;
  bool has_kinks = false;
  std::optional<Number<T>> steepest{};  ///< Bounds the norm of every slope.
  bool is_least_at_zero = false;        ///< Even if it is not convex.
};

/// h(d), with h(0) = 0 and 0 ∈ ∂h(0): a function of one variable, made of a few parabolas, taken of
/// ‖d‖ or summed over the axes of a frame. It has every oracle in closed form, and in one
/// dimension it is the worst case of most methods.
template <class T>
Function<T> piecewise_quadratic(Given<T>& given, const Space<T>& space, const Bends<T>& bends,
                                const std::string& name);

/// Likewise, but its curvature is continuous, and changes at no more than this rate. It is a sum
/// over the axes of a frame; or, if it needs no prox, a mixture of two such sums.
template <class T>
Function<T> piecewise_cubic(Given<T>& given, const Space<T>& space, const Bends<T>& bends,
                            const Number<T>& rate, bool needs_prox, const std::string& name);

/// Where the search starts on piecewise quadratics. The library's families have the simplest few
/// already.
std::span<const Family> hard_piecewise_quadratics(bool beside_the_library);

}  // namespace optcheck::properties::detail::thm
