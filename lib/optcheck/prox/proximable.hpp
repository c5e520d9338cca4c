#pragma once

#include <optcheck/core/oracle.hpp>

// For an operator of your own, derive from Proximable. l1_norm.hpp is a short example.
//
// Moreau, Proximité et dualité dans un espace hilbertien, 1965; Parikh and Boyd, Proximal
// Algorithms, 2014.

namespace optcheck {

/// A closed convex function r with a cheap proximal operator. Implement value_at and prox_at; they
/// get validated arguments.
template <class T>
class Proximable : public Oracle<T> {
 public:
  /// +∞ outside the domain.
  T value(const Vector<T>& x) const {
    this->require_point("x", x);
    return value_at(x);
  }

  /// The minimiser of r(u) + ‖u − v‖²/(2α).
  Vector<T> prox(const Vector<T>& v, const T& alpha) const {
    this->require_point("v", v);
    this->require("alpha").positive(alpha);
    return prox_at(v, alpha);
  }

 protected:
  using Oracle<T>::Oracle;

 private:
  virtual T value_at(const Vector<T>& x) const = 0;
  virtual Vector<T> prox_at(const Vector<T>& v, const T& alpha) const = 0;
};

}  // namespace optcheck
