#pragma once

#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const SquaredL2Norm r(0.1);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0.
//
// Beck, First-Order Methods in Optimization, 2017, chapter 6.

namespace optcheck {

/// r(x) = (λ/2)‖x‖². Its prox divides by 1 + αλ.
template <class T>
class SquaredL2Norm final : public Proximable<T> {
 public:
  explicit SquaredL2Norm(T lambda) : Proximable<T>("SquaredL2Norm"), lambda_(std::move(lambda)) {
    this->require("lambda").non_negative(lambda_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * x.squaredNorm() / 2; }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return v / T(1 + alpha * lambda_);
  }

  T lambda_;
};

}  // namespace optcheck
