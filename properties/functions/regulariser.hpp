#pragma once

#include "properties/functions/set.hpp"

// Use:
//
//   const Regulariser<T> r = any_regulariser(given, space);
//   const Vec y = r.point("y");
//   check.at_most(r(r.prox(y)), r(y));

namespace optcheck::properties {

/// A closed convex function r with its prox, as a claim uses it.
template <class T>
class Regulariser {
 public:
  /// a ↦ a·r.
  using Multiples = std::function<Handle<Proximable<T>>(const T& a)>;
  using Draw = std::function<detail::LazyTangent<T>(const std::string& name)>;

  Regulariser(Given<T>& given, Multiples multiples, TermSizes<T> sizes, Draw draw);

  Number<T> operator()(const Point<T>& x) const;

  /// P_α(v).
  Point<T> prox(const Point<T>& v, const Number<T>& alpha = 1) const;

  /// a·r, for a > 0.
  Regulariser times(const Number<T>& a) const;

  /// A drawn point of the domain, often on a kink or on the boundary.
  Point<T> point(const std::string& name) const;

  /// The same, now and then moved most or all of the way to `near`, a point of the domain. An
  /// inequality that is tight at one point shows a small error only next to that point.
  Point<T> point_near(const std::string& name, const Point<T>& near) const;

  /// A drawn point with a drawn subgradient, which comes from a formula and not from the prox.
  Tangent<T> tangent(const std::string& name) const;

  /// The same, not added to the problem as it is printed.
  detail::LazyTangent<T> draw(const std::string& name) const { return draw_(name); }

  Given<T>& given() const { return *given_; }

  Handle<Proximable<T>> oracle;
  TermSizes<T> sizes;
  Number<T> mu = 0;  ///< r is μ-strongly convex.

 private:
  Given<T>* given_;
  Multiples multiples_;
  Draw draw_;
};

/// Any operator of the library, or one that OPTCHECK_OPERATOR has added.
template <class T>
Regulariser<T> any_regulariser(Given<T>& given, const Space<T>& space,
                               const std::string& name = "r");

/// One of "zero", "l1", "squared l2", "l2", "elastic net", "group l2", "max", "nuclear" and
/// "blocks", with a drawn λ; or the indicator of a set, by the set's kind.
template <class T>
Regulariser<T> regulariser_of_kind(Given<T>& given, const Space<T>& space, std::string_view kind,
                                   const std::string& name = "r");

template <class T>
Regulariser<T> l1_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda);

/// (λ/2)‖x‖².
template <class T>
Regulariser<T> squared_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda);

/// λ·maxᵢ xᵢ.
template <class T>
Regulariser<T> max_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda);

/// The space has rows·columns dimensions.
template <class T>
Regulariser<T> nuclear_regulariser(Given<T>& given, const Space<T>& space, const Number<T>& lambda,
                                   int rows);

template <class T>
Regulariser<T> indicator(Given<T>& given, const Space<T>& space, const Set<T>& set);

/// r(x, y) = first(x) + second(y), where x has `n` coordinates and y has `m`.
template <class T>
Regulariser<T> block_sum(const Regulariser<T>& first, int n, const Regulariser<T>& second, int m);

}  // namespace optcheck::properties
