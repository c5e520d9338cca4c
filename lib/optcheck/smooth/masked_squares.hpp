#pragma once

#include <optcheck/smooth/smooth_function.hpp>

// Use:
//
//   const MaskedSquares f(A, A.array().isFinite());
//   const Eigen::VectorXd g = f.gradient(A.reshaped());
//
// `observed` is true where `M` is known. A point is a matrix of that shape, given as its columns
// one after another. With NuclearNorm this is matrix completion.
//
// Mazumder, Hastie and Tibshirani, Spectral regularization algorithms for learning large incomplete
// matrices, 2010.

namespace optcheck {

using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// f(X) = Σ (Xᵢⱼ − Mᵢⱼ)²/2 over the observed entries. The others are not read, and may be NaN.
template <class T>
class MaskedSquares final : public SmoothFunction<T> {
 public:
  MaskedSquares(Matrix<T> M, Mask observed)
      : SmoothFunction<T>("MaskedSquares", M.size()),
        M_(std::move(M)),
        observed_(std::move(observed)) {
    if (observed_.rows() != M_.rows() || observed_.cols() != M_.cols()) {
      this->require("observed").reject(shape(observed_), "have the shape of M, " + shape(M_));
    }
    for (Index i = 0; i < M_.size(); ++i) {
      if (!observed_(i)) M_(i) = 0;
    }
    this->require("M").matrix(M_);
  }

  T smoothness() const { return T(1); }

 private:
  static std::string shape(const auto& table) {
    return std::to_string(table.rows()) + " x " + std::to_string(table.cols());
  }

  T value_at(const Vector<T>& x) const override { return gradient_at(x).squaredNorm() / 2; }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    Vector<T> residual = Vector<T>::Zero(x.size());
    for (Index i = 0; i < x.size(); ++i) {
      if (observed_(i)) residual[i] = x[i] - M_(i);
    }
    return residual;
  }

  Matrix<T> M_;
  Mask observed_;
};

}  // namespace optcheck
