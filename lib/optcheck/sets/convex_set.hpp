#pragma once

#include <optcheck/core/oracle.hpp>

// For a set of your own, derive from LinearOracle if it is only for Frank–Wolfe, and from ConvexSet
// if it can also project. l2_ball.hpp is a short example.

namespace optcheck {

/// All that Frank–Wolfe asks of a set.
template <class T>
class LinearOracle : public Oracle<T> {
 public:
  /// A point s of the set that minimises ⟨g, s⟩.
  Vector<T> minimise_linear(const Vector<T>& g) const {
    this->require_point("g", g);
    return minimiser_of(g);
  }

 protected:
  using Oracle<T>::Oracle;

 private:
  virtual Vector<T> minimiser_of(const Vector<T>& g) const = 0;
};

/// A non-empty closed convex set.
template <class T>
class ConvexSet : public LinearOracle<T> {
 public:
  /// The nearest point of the set, in the Euclidean norm.
  Vector<T> project(const Vector<T>& v) const {
    this->require_point("v", v);
    return projection_of(v);
  }

  /// Membership up to ε^¾ of the set's size (2e-12 in double): a computed point of a curved or
  /// slanted boundary is seldom exactly on it.
  bool contains(const Vector<T>& x) const {
    this->require_point("x", x);
    return is_within(x, slack_);
  }

  /// The largest Euclidean distance between two points of the set.
  virtual T diameter() const = 0;

 protected:
  using LinearOracle<T>::LinearOracle;

 private:
  virtual Vector<T> projection_of(const Vector<T>& v) const = 0;
  virtual bool is_within(const Vector<T>& x, const T& relative_slack) const = 0;

  static T default_slack() {
    using std::sqrt;
    return sqrt(epsilon<T>() * sqrt(epsilon<T>()));
  }

  T slack_ = default_slack();
};

}  // namespace optcheck
