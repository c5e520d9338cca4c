#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const ElasticNet r(0.1, 0.2);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda1` ≥ 0 and `lambda2` ≥ 0 weigh the two terms, and the second argument of `prox` is the
// step α > 0.
//
// Zou and Hastie, Regularization and variable selection via the elastic net, 2005.

namespace optcheck {

/// r(x) = λ₁‖x‖₁ + (λ₂/2)‖x‖². Its prox soft-thresholds, and then divides.
template <class T>
class ElasticNet final : public Proximable<T> {
 public:
  ElasticNet(T lambda1, As<T> lambda2)
      : Proximable<T>("ElasticNet"), lambda1_(std::move(lambda1)), lambda2_(std::move(lambda2)) {
    this->require("lambda1").non_negative(lambda1_);
    this->require("lambda2").non_negative(lambda2_);
  }

 private:
  T value_at(const Vector<T>& x) const override {
    return lambda1_ * x.cwiseAbs().sum() + lambda2_ * x.squaredNorm() / 2;
  }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return detail::soft_threshold<T>(v, alpha * lambda1_) / T(1 + alpha * lambda2_);
  }

  T lambda1_;
  T lambda2_;
};

}  // namespace optcheck
