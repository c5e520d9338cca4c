#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/mirror/mirror_map.hpp>
#include <optcheck/sets/convex_set.hpp>
#include <optional>

// Use:
//
//   const EuclideanMap<double> psi(L2Ball(1.0));
//   const Eigen::VectorXd next = psi.step(x0, f.gradient(x0), 0.1);
//
// The arguments of `step` are the point, the gradient and the step γ. Without a `set` nothing is
// projected.

namespace optcheck {

/// ψ(x) = ‖x‖²/2, on a set or on the whole space. Its step is the projected gradient step.
template <class T>
class EuclideanMap final : public MirrorMap<T> {
 public:
  EuclideanMap() : MirrorMap<T>("EuclideanMap") {}
  explicit EuclideanMap(Handle<ConvexSet<T>> set)
      : MirrorMap<T>("EuclideanMap", set->dimension()), set_(std::move(set)) {}

 private:
  T value_at(const Vector<T>& x) const override { return x.squaredNorm() / 2; }
  Vector<T> gradient_at(const Vector<T>& x) const override { return x; }

  T divergence_of(const Vector<T>& x, const Vector<T>& y) const override {
    return (x - y).squaredNorm() / 2;
  }

  Vector<T> step_from(const Vector<T>& x, const Vector<T>& g, const T& gamma) const override {
    const Vector<T> moved = x - gamma * g;
    return set_ ? (*set_)->project(moved) : moved;
  }

  std::optional<Handle<ConvexSet<T>>> set_;
};

}  // namespace optcheck
