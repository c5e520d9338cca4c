#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const L1Norm r(0.1);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0.
//
// Soft thresholding: Donoho and Johnstone, Ideal spatial adaptation by wavelet shrinkage, 1994.

namespace optcheck {

/// r(x) = λ‖x‖₁. Its prox moves each coordinate toward 0 by αλ.
template <class T>
class L1Norm final : public Proximable<T> {
 public:
  explicit L1Norm(T lambda) : Proximable<T>("L1Norm"), lambda_(std::move(lambda)) {
    this->require("lambda").non_negative(lambda_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * x.cwiseAbs().sum(); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return detail::soft_threshold<T>(v, alpha * lambda_);
  }

  T lambda_;
};

}  // namespace optcheck
