#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const Huber f(A, b, 1.0);
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// `A` has a row for each observation and `b` its target. Residuals beyond `delta` count linearly.
// `smoothness` is a Lipschitz constant of the gradient, as the methods need for their steps.
//
// Huber, Robust estimation of a location parameter, 1964.

namespace optcheck {

/// f(x) = Σ h((Ax − b)ᵢ), where h(t) = t²/2 for |t| ≤ δ and δ(|t| − δ/2) beyond.
template <class T>
class Huber final : public SmoothFunction<T> {
 public:
  Huber(Matrix<T> A, const As<Vector<T>>& b, As<T> delta)
      : SmoothFunction<T>("Huber", A.cols()),
        A_(std::move(A)),
        minus_b_(-b),
        delta_(std::move(delta)) {
    this->require("A").matrix(A_);
    this->require("b").point(b, A_.rows());
    this->require("delta").positive(delta_);
  }

  T smoothness() const { return detail::squared_spectral_norm(A_); }

 private:
  T slope(const T& residual) const { return std::clamp<T>(residual, -delta_, delta_); }

  T value_at(const Vector<T>& x) const override {
    T sum = 0;
    for (const T& residual : detail::affine(A_, x, minus_b_)) {
      const T s = slope(residual);
      sum += s * (residual - s / 2);
    }
    return sum;
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    Vector<T> slopes = detail::affine(A_, x, minus_b_);
    for (T& entry : slopes) entry = slope(entry);
    return detail::transpose_times(A_, slopes);
  }

  Matrix<T> A_;
  Vector<T> minus_b_;
  T delta_;
};

}  // namespace optcheck
