#pragma once

#include <optcheck/detail/products.hpp>

#include "properties/arithmetic/simplex_qp.hpp"

namespace optcheck::properties::detail {

/// The convex hull of the columns of a matrix.
template <class T>
class Hull {
 public:
  explicit Hull(Matrix<T> points)
      : points_(std::move(points)), gram_(points_.cols(), points_.cols()) {
    for (Index j = 0; j < points_.cols(); ++j) gram_.col(j) = products(points_.col(j));
  }

  const Matrix<T>& points() const { return points_; }

  /// ⟨p, v⟩ for each of the points p.
  Vector<T> products(const Vector<T>& v) const {
    return optcheck::detail::transpose_times(points_, v);
  }

  Vector<T> nearest(const Vector<T>& v) const {
    return optcheck::detail::times(points_, minimise_over_simplex(gram_, products(v)));
  }

 private:
  Matrix<T> points_;
  Matrix<T> gram_;
};

}  // namespace optcheck::properties::detail
