#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const L1Ball C(2.0);
//   const Eigen::VectorXd nearest = C.project(x);
//   const Eigen::VectorXd corner = C.minimise_linear(x);
//
// The ball is centred at 0, in any dimension.
//
// The projection: Duchi, Shalev-Shwartz, Singer and Chandra, Efficient projections onto the ℓ1-ball
// for learning in high dimensions, 2008.

namespace optcheck {

/// {x : ‖x‖₁ ≤ radius}.
template <class T>
class L1Ball final : public ConvexSet<T> {
 public:
  explicit L1Ball(T radius) : ConvexSet<T>("L1Ball"), radius_(std::move(radius)) {
    this->require("radius").non_negative(radius_);
  }

  T diameter() const override { return 2 * radius_; }

 private:
  /// From outside, the nearest point is on the face with the signs of v, which is a simplex.
  Vector<T> projection_of(const Vector<T>& v) const override {
    if (v.cwiseAbs().sum() <= radius_) return v;
    Vector<T> u = detail::project_on_simplex<T>(v.cwiseAbs(), radius_);
    for (Index i = 0; i < u.size(); ++i) u[i] *= detail::sign(v[i]);
    return u;
  }

  /// Always a vertex: the first of those that tie.
  Vector<T> minimiser_of(const Vector<T>& g) const override {
    Index steepest = 0;
    g.cwiseAbs().maxCoeff(&steepest);
    return Vector<T>::Unit(g.size(), steepest) * (g[steepest] > 0 ? T(-radius_) : radius_);
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    return x.cwiseAbs().sum() <= radius_ * (1 + slack);
  }

  T radius_;
};

}  // namespace optcheck
