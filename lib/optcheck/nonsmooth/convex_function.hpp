#pragma once

#include <optcheck/core/oracle.hpp>

// For a function of your own, derive from SubgradientOracle if it is only to be minimised, and from
// ConvexFunction if it is to be combined with those of calculus.hpp.
//
// Rockafellar, Convex Analysis, 1970, section 23.

namespace optcheck {

/// All that the subgradient method asks of a function: one subgradient at each point.
template <class T>
class SubgradientOracle : public Oracle<T> {
 public:
  Vector<T> subgradient(const Vector<T>& x) const {
    this->require_point("x", x);
    return subgradient_at(x);
  }

 protected:
  using Oracle<T>::Oracle;

 private:
  virtual Vector<T> subgradient_at(const Vector<T>& x) const = 0;
};

/// A finite convex function with its whole subdifferential.
///
/// ∂f(x) is convex and compact, so it is determined by its farthest point in each direction. Sums,
/// maxima and affine maps all carry that description over exactly. A kink is where the computed
/// values tie; no tolerance is applied.
template <class T>
class ConvexFunction : public SubgradientOracle<T> {
 public:
  T value(const Vector<T>& x) const {
    this->require_point("x", x);
    return value_at(x);
  }

  /// A g ∈ ∂f(x) that maximises ⟨g, d⟩. Every subgradient does at d = 0.
  Vector<T> extreme_subgradient(const Vector<T>& x, const Vector<T>& d) const {
    this->require_point("x", x);
    this->require("d").point(d, x.size());
    return extreme_at(x, d);
  }

  /// f′(x; d), the support function of ∂f(x).
  T directional_derivative(const Vector<T>& x, const Vector<T>& d) const {
    return extreme_subgradient(x, d).dot(d);
  }

 protected:
  using SubgradientOracle<T>::SubgradientOracle;

 private:
  virtual T value_at(const Vector<T>& x) const = 0;
  virtual Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const = 0;

  Vector<T> subgradient_at(const Vector<T>& x) const override {
    return extreme_at(x, Vector<T>::Zero(x.size()));
  }
};

}  // namespace optcheck
