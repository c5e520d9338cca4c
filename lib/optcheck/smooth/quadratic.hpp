#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const Quadratic f(A, b);
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// `A` is square, and `b` is the gradient at 0. `smoothness` is a Lipschitz constant of the
// gradient, as the methods need for their steps.

namespace optcheck {

/// f(x) = xᵀAx/2 + ⟨b, x⟩. Only the symmetric part of A matters; f is convex if that is PSD.
template <class T>
class Quadratic final : public SmoothFunction<T> {
 public:
  Quadratic(const Matrix<T>& A, As<Vector<T>> b)
      : SmoothFunction<T>("Quadratic", A.cols()), b_(std::move(b)) {
    this->require("A").matrix(A);
    if (A.rows() != A.cols()) {
      this->require("A.rows()").reject(A.rows(), "equal A.cols() = " + std::to_string(A.cols()));
    }
    this->require_point("b", b_);
    A_ = (A + A.transpose()) / T(2);
  }

  /// The Lipschitz constant L of the gradient.
  T smoothness() const { return detail::svd(A_, false).sigma[0]; }

 private:
  T value_at(const Vector<T>& x) const override {
    return detail::quadratic_form(A_, x) / 2 + detail::dot(x, b_);
  }

  Vector<T> gradient_at(const Vector<T>& x) const override { return detail::affine(A_, x, b_); }

  Matrix<T> A_;
  Vector<T> b_;
};

}  // namespace optcheck
