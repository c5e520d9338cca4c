#pragma once

#include "properties/claims/given.hpp"

// Use:
//
//   const Frame<T> frame(given, "U", 3, 2);
//   const Matrix<T> X = frame.matrix(given.vector("singular values", frame.rank()));

namespace optcheck::properties {

/// Two orthogonal matrices U and V, from which matrices with known singular values are made. Each
/// is the reflection whose first column has a drawn direction, or else the identity.
template <class T>
class Frame {
 public:
  /// Draws NAME.left and NAME.right.
  Frame(Given<T>& given, const std::string& name, int rows, int columns);

  /// U = V.
  Frame(Given<T>& given, const std::string& name, int n);

  /// How many singular values there are.
  int rank() const { return static_cast<int>(std::min(left_.size(), right_.size())); }

  /// U·diag(sigma)·Vᵀ.
  Matrix<T> matrix(const Point<T>& sigma) const;

  /// The same, as the point that a function of a matrix takes.
  Point<T> point(const Point<T>& sigma) const;

 private:
  Vector<T> left_;
  Vector<T> right_;
};

namespace detail {

/// The axis of the reflection that takes e₁ to the direction of v.
template <class T>
Vector<T> axis_toward(Vector<T> v);

/// (I − 2aaᵀ/‖a‖²)·M, and M itself if a = 0.
template <class T>
Matrix<T> reflect(const Vector<T>& axis, Matrix<T> M);

}  // namespace detail
}  // namespace optcheck::properties
