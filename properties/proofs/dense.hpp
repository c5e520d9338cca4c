#pragma once

#include <qd/qd_real.h>

#include <optcheck/core/types.hpp>
#include <optional>

// The dense linear algebra of the semidefinite solver, in double, dd_real and qd_real. In double
// the two cubic kernels are those of BLAS and LAPACK.

extern "C" {
// NOLINTBEGIN(readability-redundant-declaration)
void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
            const double*, const int*, const double*, const int*, const double*, double*,
            const int*, std::size_t, std::size_t);
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
// NOLINTEND(readability-redundant-declaration)
}

namespace optcheck::properties::detail::dense {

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
    const auto rows = static_cast<int>(A.cols());
    const auto columns = static_cast<int>(B.cols());
    const auto length = static_cast<int>(A.rows());
    const double one = 1;
    const double zero = 0;
    dgemm_("T", "N", &rows, &columns, &length, &one, A.data(), &length, B.data(), &length, &zero,
           C.data(), &rows, 1, 1);
  } else {
    for (Index j = 0; j < B.cols(); ++j) {
      Index first = 0;
      Index end = B.rows();
      while (first < end && B(first, j) == 0.0) ++first;
      while (first < end && B(end - 1, j) == 0.0) --end;
      for (Index i = 0; i < A.cols(); ++i)
        C(i, j) = dot(A.col(i).data() + first, B.col(j).data() + first, end - first);
    }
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

/// Overwrites the upper triangle of A with the U for which UᵀU = A. Fails unless A is definite.
template <class T>
bool factor_in_place(Matrix<T>& A) {
  const auto n = static_cast<int>(A.rows());
  if constexpr (std::is_same_v<T, double>) {
    int failure = 0;
    if (n > 0) dpotrf_("U", &n, A.data(), &n, &failure, 1);
    return failure == 0 && A.diagonal().allFinite();
  } else {
    for (Index j = 0; j < n; ++j) {
      substitute_forward(A, &A(0, j), j);
      const T pivot = A(j, j) - dot(&A(0, j), &A(0, j), j);
      if (!(pivot > 0.0)) return false;
      A(j, j) = sqrt(pivot);
    }
    return true;
  }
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
  Matrix<T> inverse = Matrix<T>::Constant(U.rows(), U.cols(), T(0.0));
  for (Index j = 0; j < U.cols(); ++j) {
    inverse(j, j) = 1.0;
    substitute_backward(U, &inverse(0, j), j + 1);
  }
  return inverse;
}

}  // namespace optcheck::properties::detail::dense
