#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const LogSumExp f(A, b);
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// It is a smooth upper bound on the largest entry of Ax + b. `smoothness` is a Lipschitz constant
// of the gradient, as the methods need for their steps.
//
// Nesterov, Smooth minimization of non-smooth functions, 2005.

namespace optcheck {

/// f(x) = log Σ exp((Ax + b)ᵢ).
template <class T>
class LogSumExp final : public SmoothFunction<T> {
 public:
  LogSumExp(Matrix<T> A, As<Vector<T>> b)
      : SmoothFunction<T>("LogSumExp", A.cols()), A_(std::move(A)), b_(std::move(b)) {
    this->require("A").matrix(A_);
    this->require("b").point(b_, A_.rows());
  }

  /// The Hessian in Ax is diag(p) − ppᵀ for a probability vector p, which is at most I/2.
  T smoothness() const { return detail::squared_spectral_norm(A_) / 2; }

 private:
  T value_at(const Vector<T>& x) const override {
    return detail::log_sum_exp(detail::affine(A_, x, b_));
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    return detail::transpose_times(A_, detail::softmax(detail::affine(A_, x, b_)));
  }

  Matrix<T> A_;
  Vector<T> b_;
};

}  // namespace optcheck
