#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/prox/proximable.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const Indicator r(L2Ball(1.0));
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// It turns a constraint into a regulariser, so that proximal gradient becomes projected gradient.
//
// Parikh and Boyd, Proximal Algorithms, 2014.

namespace optcheck {

/// r(x) = 0 on a closed convex set and +∞ off it. Its prox is the projection, whatever α.
template <class T>
class Indicator final : public Proximable<T> {
 public:
  explicit Indicator(Handle<ConvexSet<T>> set)
      : Proximable<T>("Indicator", set->dimension()), set_(std::move(set)) {}

 private:
  T value_at(const Vector<T>& x) const override { return set_->contains(x) ? T(0) : infinity<T>(); }

  Vector<T> prox_at(const Vector<T>& v, const T& /*alpha*/) const override {
    return set_->project(v);
  }

  Handle<ConvexSet<T>> set_;
};

template <class Set>
Indicator(const Set&) -> Indicator<typename Set::Scalar>;

}  // namespace optcheck
