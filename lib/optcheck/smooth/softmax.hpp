#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/svd.hpp>
#include <optcheck/smooth/smooth_function.hpp>
#include <vector>

// Use:
//
//   const Softmax f(Eigen::MatrixXd(A.leftCols(1)), {0, 2, 1}, 3);
//   const Eigen::VectorXd g = f.gradient(x);
//   const double L = f.smoothness();
//
// `A` has a row for each observation, and `labels` its class among `classes`. A point is W, given
// as its columns one after another. `smoothness` is a Lipschitz constant of the gradient, as the
// methods need for their steps.

namespace optcheck {

/// f(W) = the mean of log Σ_c exp⟨aᵢ, w_c⟩ − ⟨aᵢ, w_label(i)⟩ over the rows aᵢ of A.
/// W has a column w_c for each class, and labels count from 0.
template <class T>
class Softmax final : public SmoothFunction<T> {
 public:
  Softmax(Matrix<T> A, std::vector<Index> labels, Index classes)
      : SmoothFunction<T>("Softmax", A.cols() * classes),
        A_(std::move(A)),
        labels_(std::move(labels)),
        classes_(classes) {
    this->require("A").matrix(A_);
    this->require("classes").count(classes, 1);
    this->require("labels").size(std::ssize(labels_), A_.rows());
    for (Index i = 0; i < A_.rows(); ++i) {
      if (labels_[i] < 0 || labels_[i] >= classes) {
        this->require("labels").reject_entry(i, labels_[i],
                                             "be from 0 to " + std::to_string(classes - 1));
      }
    }
  }

  T smoothness() const { return detail::squared_spectral_norm(A_) / T(2 * A_.rows()); }

 private:
  /// Row i holds the scores of sample i.
  Matrix<T> scores(const Vector<T>& w) const {
    Matrix<T> result(A_.rows(), classes_);
    for (Index c = 0; c < classes_; ++c) {
      result.col(c) = detail::times<T>(A_, w.segment(c * A_.cols(), A_.cols()));
    }
    return result;
  }

  T value_at(const Vector<T>& w) const override {
    const Matrix<T> z = scores(w);
    T sum = 0;
    for (Index i = 0; i < z.rows(); ++i) {
      sum += detail::log_sum_exp<T>(z.row(i).transpose()) - z(i, labels_[i]);
    }
    return sum / T(z.rows());
  }

  Vector<T> gradient_at(const Vector<T>& w) const override {
    Matrix<T> errors = scores(w);
    for (Index i = 0; i < errors.rows(); ++i) {
      errors.row(i) = detail::softmax<T>(errors.row(i).transpose()).transpose();
      errors(i, labels_[i]) -= 1;
    }
    Vector<T> gradient(w.size());
    for (Index c = 0; c < classes_; ++c) {
      gradient.segment(c * A_.cols(), A_.cols()) = detail::transpose_times<T>(A_, errors.col(c));
    }
    return gradient / T(errors.rows());
  }

  Matrix<T> A_;
  std::vector<Index> labels_;
  Index classes_;
};

}  // namespace optcheck
