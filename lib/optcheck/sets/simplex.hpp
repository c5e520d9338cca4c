#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const Simplex C(3, 1.0);
//   const Eigen::VectorXd nearest = C.project(x);
//   const Eigen::VectorXd corner = C.minimise_linear(x);
//
// `n` is the dimension, and `total` the sum of the entries.
//
// The projection: Duchi, Shalev-Shwartz, Singer and Chandra, Efficient projections onto the ℓ1-ball
// for learning in high dimensions, 2008.

namespace optcheck {

/// {x ∈ ℝⁿ : x ≥ 0, Σ xᵢ = total}.
template <class T>
class Simplex final : public ConvexSet<T> {
 public:
  Simplex(Index n, T total) : ConvexSet<T>("Simplex", n), total_(std::move(total)) {
    this->require("n").count(n, 1);
    this->require("total").positive(total_);
  }

  T diameter() const override {
    using std::sqrt;
    return this->dimension() == 1 ? T(0) : T(total_ * sqrt(T(2)));
  }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override {
    return detail::project_on_simplex(v, total_);
  }

  /// Always a vertex: the first of those that tie.
  Vector<T> minimiser_of(const Vector<T>& g) const override {
    Index lowest = 0;
    g.minCoeff(&lowest);
    return Vector<T>::Unit(g.size(), lowest) * total_;
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    using std::abs;
    return x.minCoeff() >= -slack * total_ && abs(x.sum() - total_) <= slack * total_;
  }

  T total_;
};

}  // namespace optcheck
