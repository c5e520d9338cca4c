#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/sets/convex_set.hpp>

// Use:
//
//   const Box<double> C(-x0, x0);
//   const Eigen::VectorXd nearest = C.project(x);
//   const Eigen::VectorXd corner = C.minimise_linear(x);
//
// `lo` and `hi` hold the ends for each coordinate, with lo ≤ hi.

namespace optcheck {

/// {x : lo ≤ x ≤ hi}. A bound may be infinite.
template <class T>
class Box final : public ConvexSet<T> {
 public:
  Box(Vector<T> lo, As<Vector<T>> hi)
      : ConvexSet<T>("Box", lo.size()), lo_(std::move(lo)), hi_(std::move(hi)) {
    this->require("lo").size(lo_.size(), any_dimension);
    this->require("hi").size(hi_.size(), lo_.size());
    const T inf = infinity<T>();
    for (Index i = 0; i < lo_.size(); ++i) {
      if (!(lo_[i] < inf)) this->require("lo").reject_entry(i, lo_[i], "be finite or -infinity");
      if (!(hi_[i] > -inf && hi_[i] >= lo_[i])) {
        this->require("hi").reject_entry(i, hi_[i], "be at least lo, and finite or +infinity");
      }
    }
  }

  T diameter() const override {
    const Vector<T> widths = hi_ - lo_;
    return detail::all_finite(widths) ? detail::euclidean_norm(widths) : infinity<T>();
  }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override {
    return v.cwiseMax(lo_).cwiseMin(hi_);
  }

  Vector<T> minimiser_of(const Vector<T>& g) const override {
    Vector<T> s(g.size());
    for (Index i = 0; i < g.size(); ++i) {
      s[i] = g[i] < 0 ? hi_[i] : lo_[i];
      if (detail::is_finite(s[i])) continue;
      if (g[i] != 0)
        this->require("g").reject_entry(i, g[i], "not decrease along an unbounded side");
      s[i] = std::min(hi_[i], T(0));
    }
    return s;
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    using std::abs;
    for (Index i = 0; i < x.size(); ++i) {
      const T& nearest = std::clamp(x[i], lo_[i], hi_[i]);
      if (nearest == x[i]) continue;
      const T width = hi_[i] - lo_[i];
      const T size = abs(nearest) + (detail::is_finite(width) ? width : T(0));
      if (abs(x[i] - nearest) > slack * size) return false;
    }
    return true;
  }

  Vector<T> lo_;
  Vector<T> hi_;
};

}  // namespace optcheck
