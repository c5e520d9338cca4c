#pragma once

#include <Eigen/SVD>
#include <optcheck/core/types.hpp>

namespace optcheck::detail {

/// A = U·diag(sigma)·Vᵀ, with sigma decreasing. The columns of U and V are orthonormal where
/// sigma is not 0.
template <class T>
struct Svd {
  Matrix<T> U;
  Vector<T> sigma;
  Matrix<T> V;
};

/// The library's only decomposition, so that one explicit instantiation covers them all.
template <class T>
Svd<T> svd(const Matrix<T>& A, bool with_vectors) {
  const int options = with_vectors ? Eigen::ComputeThinU | Eigen::ComputeThinV : 0;
  const Index rank = std::min(A.rows(), A.cols());
  const auto thin = [&](const auto& parts) -> Svd<T> {
    if (!with_vectors) return {{}, parts.singularValues().head(rank), {}};
    return {parts.matrixU().topLeftCorner(A.rows(), rank), parts.singularValues().head(rank),
            parts.matrixV().topLeftCorner(A.cols(), rank)};
  };
  if constexpr (std::is_floating_point_v<T>) {
    return thin(Eigen::JacobiSVD<Matrix<T>>(A, options));
  } else {
    // Padding with zeros spares the QR step, which is most of the time to compile for such a
    // scalar.
    const Index side = std::max(A.rows(), A.cols());
    Matrix<T> square = Matrix<T>::Zero(side, side);
    square.topLeftCorner(A.rows(), A.cols()) = A;
    return thin(Eigen::JacobiSVD<Matrix<T>, Eigen::NoQRPreconditioner>(square, options));
  }
}

/// ‖A‖₂², from the smaller Gram matrix, whose largest eigenvalue loses no accuracy.
template <class T>
T squared_spectral_norm(const Matrix<T>& A) {
  const Matrix<T> tall = A.rows() < A.cols() ? Matrix<T>(A.transpose()) : A;
  return svd<T>(tall.transpose().lazyProduct(tall), false).sigma[0];
}

}  // namespace optcheck::detail
