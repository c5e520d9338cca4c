#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const L2Norm r(0.1);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0.
//
// Beck, First-Order Methods in Optimization, 2017, chapter 6.

namespace optcheck {

/// r(x) = λ‖x‖₂. Its prox moves the whole vector toward 0 by αλ.
template <class T>
class L2Norm final : public Proximable<T> {
 public:
  explicit L2Norm(T lambda) : Proximable<T>("L2Norm"), lambda_(std::move(lambda)) {
    this->require("lambda").non_negative(lambda_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * detail::euclidean_norm(x); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return detail::shrink_length<T>(v, alpha * lambda_);
  }

  T lambda_;
};

}  // namespace optcheck
