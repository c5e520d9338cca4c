#pragma once

#include <optcheck/core/types.hpp>

// Eigen's kernels make two temporaries a term. That is free for double, and most of the cost for a
// scalar that lives on the heap, so such scalars accumulate in place instead.
namespace optcheck::detail {

template <class T, class Left>
void add_products(T& sum, T& scratch, const Left& a, const Vector<T>& b) {
  for (Index i = 0; i < b.size(); ++i) {
    scratch = a.coeffRef(i);
    scratch *= b[i];
    sum += scratch;
  }
}

template <class T>
T dot(const Vector<T>& a, const Vector<T>& b) {
  if constexpr (std::is_floating_point_v<T>) {
    return a.dot(b);
  } else {
    T sum = 0;
    T scratch;
    add_products(sum, scratch, a, b);
    return sum;
  }
}

template <class T>
Vector<T> times(const Matrix<T>& A, const Vector<T>& x) {
  if constexpr (std::is_floating_point_v<T>) {
    return A * x;
  } else {
    Vector<T> image(A.rows());
    T scratch;
    for (Index i = 0; i < A.rows(); ++i) add_products(image[i], scratch, A.row(i), x);
    return image;
  }
}

template <class T>
Vector<T> transpose_times(const Matrix<T>& A, const Vector<T>& y) {
  if constexpr (std::is_floating_point_v<T>) {
    return A.transpose() * y;
  } else {
    Vector<T> image(A.cols());
    T scratch;
    for (Index j = 0; j < A.cols(); ++j) add_products(image[j], scratch, A.col(j), y);
    return image;
  }
}

/// xᵀAx.
template <class T>
T quadratic_form(const Matrix<T>& A, const Vector<T>& x) {
  if constexpr (std::is_floating_point_v<T>) {
    T sum = 0;  // By columns, so that Ax needs no vector of its own.
    for (Index j = 0; j < x.size(); ++j) sum += x[j] * A.col(j).dot(x);
    return sum;
  } else {
    return dot(x, times(A, x));
  }
}

/// Ax + b, with Ax rounded first, so that b = −Ax gives exactly 0.
template <class T>
Vector<T> affine(const Matrix<T>& A, const Vector<T>& x, const Vector<T>& b) {
  Vector<T> image = times(A, x);
  image += b;
  return image;
}

}  // namespace optcheck::detail
