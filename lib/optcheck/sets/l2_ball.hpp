#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const L2Ball C(2.0);
//   const Eigen::VectorXd nearest = C.project(x);
//   const Eigen::VectorXd corner = C.minimise_linear(x);
//
// The ball is centred at 0, in any dimension.

namespace optcheck {

/// {x : ‖x‖₂ ≤ radius}.
template <class T>
class L2Ball final : public ConvexSet<T> {
 public:
  explicit L2Ball(T radius) : ConvexSet<T>("L2Ball"), radius_(std::move(radius)) {
    this->require("radius").non_negative(radius_);
  }

  T diameter() const override { return 2 * radius_; }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override {
    const T length = detail::euclidean_norm(v);
    if (length <= radius_) return v;
    return v / length * radius_;
  }

  Vector<T> minimiser_of(const Vector<T>& g) const override {
    return detail::direction_of(g) * T(-radius_);
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    return detail::euclidean_norm(x) <= radius_ * (1 + slack);
  }

  T radius_;
};

}  // namespace optcheck
