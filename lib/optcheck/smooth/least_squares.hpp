#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const LeastSquares f(A, b);
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// `A` has a row for each observation and `b` its target. `smoothness` is a Lipschitz constant of
// the gradient, as the methods need for their steps.

namespace optcheck {

/// f(x) = ‖Ax − b‖²/(2m), where A has m rows.
template <class T>
class LeastSquares final : public SmoothFunction<T> {
 public:
  LeastSquares(Matrix<T> A, const As<Vector<T>>& b)
      : SmoothFunction<T>("LeastSquares", A.cols()), A_(std::move(A)), minus_b_(-b) {
    this->require("A").matrix(A_);
    this->require("b").point(b, A_.rows());
  }

  T smoothness() const { return detail::squared_spectral_norm(A_) / T(A_.rows()); }

 private:
  T value_at(const Vector<T>& x) const override {
    return detail::affine(A_, x, minus_b_).squaredNorm() / T(2 * A_.rows());
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    Vector<T> gradient = detail::transpose_times(A_, detail::affine(A_, x, minus_b_));
    gradient /= T(A_.rows());
    return gradient;
  }

  Matrix<T> A_;
  Vector<T> minus_b_;
};

}  // namespace optcheck
