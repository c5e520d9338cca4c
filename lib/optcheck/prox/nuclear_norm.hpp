#pragma once

#include <optcheck/detail/svd.hpp>
#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const NuclearNorm r(0.1, 3, 1);
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// `lambda` ≥ 0 weighs the term, and the second argument of `prox` is the step α > 0. A point is a
// matrix of `rows` × `cols`, given as its columns one after another.
//
// Cai, Candès and Shen, A singular value thresholding algorithm for matrix completion, 2010.

namespace optcheck {

/// r(X) = λ‖X‖_*, the sum of the singular values. Its prox moves each toward 0 by αλ.
template <class T>
class NuclearNorm final : public Proximable<T> {
 public:
  NuclearNorm(T lambda, Index rows, Index cols)
      : Proximable<T>("NuclearNorm", rows * cols), lambda_(std::move(lambda)), rows_(rows) {
    this->require("lambda").non_negative(lambda_);
    this->require("rows").count(rows, 1);
    this->require("cols").count(cols, 1);
  }

 private:
  Matrix<T> as_matrix(const Vector<T>& x) const { return x.reshaped(rows_, x.size() / rows_); }

  T value_at(const Vector<T>& x) const override {
    return lambda_ * detail::svd(as_matrix(x), false).sigma.sum();
  }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    const auto [U, sigma, V] = detail::svd(as_matrix(v), true);
    const T threshold = alpha * lambda_;
    Matrix<T> X = Matrix<T>::Zero(U.rows(), V.rows());
    for (Index i = 0; i < sigma.size() && sigma[i] > threshold; ++i) {
      X += (T(sigma[i] - threshold) * U.col(i)).lazyProduct(V.col(i).transpose());
    }
    return X.reshaped();
  }

  T lambda_;
  Index rows_;
};

}  // namespace optcheck
