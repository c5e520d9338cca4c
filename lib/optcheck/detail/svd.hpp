#pragma once

#include <Eigen/SVD>
#include <optcheck/core/types.hpp>
#include <vector>

namespace optcheck::detail {

/// A = U·diag(sigma)·Vᵀ, with sigma decreasing. The columns of U and V are orthonormal.
template <class T>
struct Svd {
  Matrix<T> U;
  Vector<T> sigma;
  Matrix<T> V;
};

/// The library's only decomposition, so that one explicit instantiation covers them all. Rotations
/// make a tall A square, since Eigen's own QR step takes longer to compile than the rest of it.
template <class T>
Svd<T> svd(const Matrix<T>& A, bool with_vectors) {
  const Index rows = A.rows();
  const Index n = A.cols();
  if (rows < n) {
    Svd<T> parts = svd<T>(A.transpose(), with_vectors);
    parts.U.swap(parts.V);
    return parts;
  }
  struct Rotation {
    Index upper;
    Index lower;
    Eigen::JacobiRotation<T> G;
  };
  std::vector<Rotation> rotations;
  Matrix<T> R = A;
  for (Index j = 0; rows > n && j < n; ++j) {
    for (Index i = j + 1; i < rows; ++i) {
      Eigen::JacobiRotation<T> G;
      G.makeGivens(R(j, j), R(i, j));
      R.applyOnTheLeft(j, i, G.transpose());
      if (with_vectors) rotations.push_back({j, i, G});
    }
  }
  const Eigen::JacobiSVD<Matrix<T>, Eigen::NoQRPreconditioner> square(
      R.topRows(n), with_vectors ? Eigen::ComputeFullU | Eigen::ComputeFullV : 0);
  if (!with_vectors) return {{}, square.singularValues(), {}};
  Matrix<T> U = Matrix<T>::Zero(rows, n);
  U.topRows(n) = square.matrixU();
  for (; !rotations.empty(); rotations.pop_back())
    U.applyOnTheLeft(rotations.back().upper, rotations.back().lower, rotations.back().G);
  return {std::move(U), square.singularValues(), square.matrixV()};
}

/// ‖A‖₂², from the smaller Gram matrix, whose largest eigenvalue loses no accuracy.
template <class T>
T squared_spectral_norm(const Matrix<T>& A) {
  const Matrix<T> tall = A.rows() < A.cols() ? Matrix<T>(A.transpose()) : A;
  return svd<T>(tall.transpose().lazyProduct(tall), false).sigma[0];
}

}  // namespace optcheck::detail
