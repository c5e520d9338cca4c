#pragma once

#include <qd/qd_real.h>

#include <optcheck/core/types.hpp>
#include <optional>

#include "properties/semidefinite/blas.hpp"

// The dense linear algebra of the semidefinite solver, in double, dd_real and qd_real. In double
// the costly kernels are those of BLAS and LAPACK. The rest are plain loops, since each of
// Eigen's expressions would be compiled for three scalars and run no faster.

namespace optcheck::properties::detail::dense {

/// The loops do a smaller program in less time than it takes to open the library.
constexpr Index least_side_for_blas = 9;

template <class T>
Matrix<T> zeros(Index rows, Index columns) {
  Matrix<T> A(rows, columns);
  std::fill_n(A.data(), A.size(), T(0.0));
  return A;
}

template <class T>
Vector<T> zeros(Index size) {
  Vector<T> x(size);
  std::fill_n(x.data(), size, T(0.0));
  return x;
}

/// y += a·x.
template <class T>
inline void add_multiple(T* y, T a, const T* x, Index length) {
  for (Index i = 0; i < length; ++i) y[i] += a * x[i];
}

/// y + a·x, for vectors or matrices.
template <class Dense>
Dense plus(Dense y, double a, const Dense& x) {
  add_multiple<typename Dense::Scalar>(y.data(), a, x.data(), y.size());
  return y;
}

template <class T>
Vector<T> quotients(Vector<T> x, const Vector<T>& z) {
  for (Index i = 0; i < x.size(); ++i) x[i] = x[i] / z[i];
  return x;
}

template <class T>
void add_to_diagonal(Matrix<T>& A, const T& amount) {
  for (Index i = 0; i < A.rows(); ++i) A(i, i) += amount;
}

template <class T>
Matrix<T> transposed(const Matrix<T>& A) {
  Matrix<T> B(A.cols(), A.rows());
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) B(j, i) = A(i, j);
  }
  return B;
}

/// (A + Aᵀ)/2.
template <class T>
Matrix<T> symmetric_part(Matrix<T> A) {
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < j; ++i) A(i, j) = A(j, i) = (A(i, j) + A(j, i)) * 0.5;
  }
  return A;
}

/// Two running sums, since each addition must otherwise wait for the one before.
template <class T>
inline T dot(const T* a, const T* b, Index length) {
  T even = 0.0;
  T odd = 0.0;
  for (Index i = 0; i + 1 < length; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  if (length % 2 == 1) even += a[length - 1] * b[length - 1];
  return even + odd;
}

/// AᵀB.
template <class T>
Matrix<T> inner_products(const Matrix<T>& A, const Matrix<T>& B) {
  Matrix<T> C(A.cols(), B.cols());
  if constexpr (std::is_same_v<T, double>) {
    if (A.rows() >= least_side_for_blas) {
      blas::inner_products(A.data(), B.data(), C.data(), static_cast<int>(A.cols()),
                           static_cast<int>(B.cols()), static_cast<int>(A.rows()));
      return C;
    }
  }
  for (Index j = 0; j < B.cols(); ++j) {
    Index first = 0;
    Index end = B.rows();
    while (first < end && B(first, j) == 0.0) ++first;
    while (first < end && B(end - 1, j) == 0.0) --end;
    for (Index i = 0; i < A.cols(); ++i)
      C(i, j) = dot(A.data() + i * A.rows() + first, B.data() + j * B.rows() + first, end - first);
  }
  return C;
}

/// BᵀAB, for a symmetric A.
template <class T>
Matrix<T> congruent(const Matrix<T>& A, const Matrix<T>& B) {
  return inner_products(inner_products(A, B), B);
}

/// Overwrites the first `length` entries of b with the solution of Uᵀx = b.
template <class T>
void substitute_forward(const Matrix<T>& U, T* b, Index length) {
  for (Index i = 0; i < length; ++i) b[i] = (b[i] - dot(&U(0, i), b, i)) / U(i, i);
}

/// Overwrites the first `length` entries of b with the solution of Ux = b.
template <class T>
void substitute_backward(const Matrix<T>& U, T* b, Index length) {
  for (Index j = length; j-- > 0;) {
    b[j] /= U(j, j);
    for (Index i = 0; i < j; ++i) b[i] -= U(i, j) * b[j];
  }
}

/// Overwrites b with the solution of UᵀUx = b.
template <class T>
void solve_factored(const Matrix<T>& U, Vector<T>& b) {
  if constexpr (std::is_same_v<T, double>) {
    if (b.size() >= 3 * least_side_for_blas)
      return blas::solve_factored(U.data(), b.data(), static_cast<int>(b.size()));
  }
  substitute_forward(U, b.data(), b.size());
  substitute_backward(U, b.data(), b.size());
}

/// Overwrites the upper triangle of A with the U for which UᵀU = A. Fails unless A is definite.
template <class T>
bool factor_in_place(Matrix<T>& A) {
  if constexpr (std::is_same_v<T, double>) {
    if (A.rows() >= 3 * least_side_for_blas)
      return blas::factor(A.data(), static_cast<int>(A.rows()));
  }
  for (Index j = 0; j < A.rows(); ++j) {
    substitute_forward(A, &A(0, j), j);
    const T pivot = A(j, j) - dot(&A(0, j), &A(0, j), j);
    if (!(pivot > 0.0 && pivot < infinity<double>())) return false;
    using std::sqrt;
    A(j, j) = sqrt(pivot);
  }
  return true;
}

/// That U, with zeros below its diagonal.
template <class T>
std::optional<Matrix<T>> cholesky(Matrix<T> A) {
  if (!factor_in_place(A)) return std::nullopt;
  for (Index j = 0; j < A.cols(); ++j) std::fill(&A(j, j) + 1, &A(0, j) + A.rows(), T(0.0));
  return A;
}

/// U⁻¹, for an upper triangular U.
template <class T>
Matrix<T> triangular_inverse(const Matrix<T>& U) {
  Matrix<T> inverse = zeros<T>(U.rows(), U.cols());
  for (Index j = 0; j < U.cols(); ++j) {
    inverse(j, j) = 1.0;
    substitute_backward(U, &inverse(0, j), j + 1);
  }
  return inverse;
}

}  // namespace optcheck::properties::detail::dense
