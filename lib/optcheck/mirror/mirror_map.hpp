#pragma once

#include <optcheck/core/oracle.hpp>

// For a geometry of your own, derive from MirrorMap and implement its four private functions. They
// get validated arguments.
//
// Bregman, The relaxation method of finding the common point of convex sets and its application to
// the solution of problems in convex programming, 1967.

namespace optcheck {

/// A function ψ that is 1-strongly convex, in some norm, on a closed convex set C.
template <class T>
class MirrorMap : public Oracle<T> {
 public:
  T value(const Vector<T>& x) const {
    this->require_point("x", x);
    return value_at(x);
  }

  Vector<T> gradient(const Vector<T>& x) const {
    this->require_point("x", x);
    return gradient_at(x);
  }

  /// V(x, y) = ψ(x) − ψ(y) − ⟨∇ψ(y), x − y⟩.
  T divergence(const Vector<T>& x, const Vector<T>& y) const {
    this->require_point("x", x);
    this->require("y").point(y, x.size());
    return divergence_of(x, y);
  }

  /// The minimiser of γ⟨g, u⟩ + V(u, x) over u ∈ C.
  Vector<T> step(const Vector<T>& x, const Vector<T>& g, const T& gamma) const {
    this->require_point("x", x);
    this->require("g").point(g, x.size());
    this->require("gamma").positive(gamma);
    return step_from(x, g, gamma);
  }

 protected:
  using Oracle<T>::Oracle;

 private:
  virtual T value_at(const Vector<T>& x) const = 0;
  virtual Vector<T> gradient_at(const Vector<T>& x) const = 0;
  virtual T divergence_of(const Vector<T>& x, const Vector<T>& y) const = 0;
  virtual Vector<T> step_from(const Vector<T>& x, const Vector<T>& g, const T& gamma) const = 0;
};

}  // namespace optcheck
