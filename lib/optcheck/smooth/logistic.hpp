#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const Logistic f(A, Eigen::VectorXd::Ones(A.rows()));
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// `A` has a row for each observation, and `labels` its class. `smoothness` is a Lipschitz constant
// of the gradient, as the methods need for their steps.

namespace optcheck {

/// f(x) = the mean of log(1 + exp(−bᵢ⟨aᵢ, x⟩)) over the rows aᵢ of A, with labels bᵢ = ±1.
template <class T>
class Logistic final : public SmoothFunction<T> {
 public:
  Logistic(Matrix<T> A, const As<Vector<T>>& labels)
      : SmoothFunction<T>("Logistic", A.cols()), signed_rows_(std::move(A)) {
    this->require("A").matrix(signed_rows_);
    this->require("labels").point(labels, signed_rows_.rows());
    for (Index i = 0; i < labels.size(); ++i) {
      if (labels[i] != 1 && labels[i] != -1) {
        this->require("labels").reject_entry(i, labels[i], "be 1 or -1");
      }
      signed_rows_.row(i) *= labels[i];
    }
  }

  T smoothness() const {
    return detail::squared_spectral_norm(signed_rows_) / T(4 * signed_rows_.rows());
  }

 private:
  // Both take exp only of −|margin|, which cannot overflow.
  T value_at(const Vector<T>& x) const override {
    using std::abs, std::exp, std::log1p;
    const Vector<T> margins = detail::times(signed_rows_, x);
    T sum = 0;
    for (const T& margin : margins) {
      sum += log1p(exp(-abs(margin)));
      if (margin < 0) sum -= margin;
    }
    return sum / T(margins.size());
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    using std::abs, std::exp;
    Vector<T> slopes = detail::times(signed_rows_, x);
    for (T& entry : slopes) {
      const T decay = exp(-abs(entry));
      entry = -(entry < 0 ? T(1) : decay) / (1 + decay);
    }
    return detail::transpose_times(signed_rows_, slopes) / T(slopes.size());
  }

  Matrix<T> signed_rows_;
};

}  // namespace optcheck
