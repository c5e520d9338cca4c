#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const MaxEntry r(0.1);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0.
//
// Beck, First-Order Methods in Optimization, 2017, chapter 6.

namespace optcheck {

/// r(x) = λ·maxᵢ xᵢ, the support function of a simplex. By Moreau's decomposition its prox is what
/// the projection on that simplex, scaled by α, leaves over: the top of v, cut off level.
template <class T>
class MaxEntry final : public Proximable<T> {
 public:
  explicit MaxEntry(T lambda) : Proximable<T>("MaxEntry"), lambda_(std::move(lambda)) {
    this->require("lambda").non_negative(lambda_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * x.maxCoeff(); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    // One level for all the entries that are cut keeps their tie exact.
    const T level = v.maxCoeff() - detail::project_on_simplex<T>(v, alpha * lambda_).maxCoeff();
    return v.cwiseMin(level);
  }

  T lambda_;
};

}  // namespace optcheck
