#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>

// Use:
//
//   const MaxAffine top(A, b);
//   const Eigen::VectorXd g = top.subgradient(x);
//
// Row i of `A` is the slope of the i-th affine function, and `b[i]` its value at 0.
//
// Rockafellar, Convex Analysis, 1970, section 23.

namespace optcheck {

/// f(x) = maxᵢ (Ax + b)ᵢ. ∂f(x) is the convex hull of the rows that attain the maximum, and
/// subgradient() returns the first of them.
template <class T>
class MaxAffine final : public ConvexFunction<T> {
 public:
  MaxAffine(Matrix<T> A, As<Vector<T>> b)
      : ConvexFunction<T>("MaxAffine", A.cols()), A_(std::move(A)), b_(std::move(b)) {
    this->require("A").matrix(A_);
    this->require("b").point(b_, A_.rows());
  }

 private:
  T value_at(const Vector<T>& x) const override { return detail::affine(A_, x, b_).maxCoeff(); }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    const Vector<T> values = detail::affine(A_, x, b_);
    Index best = 0;
    for (Index i = 1; i < values.size(); ++i) {
      if (values[i] > values[best] ||
          (values[i] == values[best] && A_.row(i).dot(d) > A_.row(best).dot(d))) {
        best = i;
      }
    }
    return A_.row(best).transpose();
  }

  Matrix<T> A_;
  Vector<T> b_;
};

}  // namespace optcheck
