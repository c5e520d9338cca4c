#pragma once

#include <initializer_list>

#include "properties/arithmetic/number.hpp"

// Use:
//
//   const Vec middle = (x + Vec::ones(space.n)) / 2;
//   check.equal(dot(middle, middle), squared_norm(middle));

namespace optcheck::properties {

/// A vector that knows the size of the terms that it was computed from, as a Number does.
template <class T>
class Point {
 public:
  Point() = default;
  Point(Vector<T> value, Size<T> size);

  /// A vector that is no result of cancellation.
  static Point of(Vector<T> value);
  static Point from(std::initializer_list<Number<T>> coordinates);
  static Point zero(int n);
  static Point ones(int n);
  /// The basis vector e_i. Coordinates count from 0.
  static Point basis(int n, int i);

  const Vector<T>& value() const { return value_; }
  /// The size of the terms that it was computed from. Rounding has moved it by a few epsilons of
  /// this.
  Size<T> rounding_scale() const { return size_; }
  [[deprecated("use rounding_scale()")]] Size<T> size() const { return rounding_scale(); }
  Size<T> magnitude() const;
  int dimension() const { return static_cast<int>(value_.size()); }
  bool is_finite() const;

  Number<T> operator[](int i) const;
  void set(int i, const Number<T>& coordinate);
  Point segment(int start, int length) const;

  /// The number of coordinates that are not exactly 0.
  int nonzeros() const;

  Point operator-() const;
  Point& operator+=(const Point& other);
  Point& operator-=(const Point& other);
  /// Becomes other − this.
  Point& subtract_from(const Point& other);
  Point& operator*=(const Number<T>& factor);
  Point& operator/=(const Number<T>& divisor);

  friend Point operator+(Point a, const Point& b) { return std::move(a += b); }
  friend Point operator-(Point a, const Point& b) { return std::move(a -= b); }
  friend Point operator*(const Number<T>& factor, Point a) { return std::move(a *= factor); }
  friend Point operator/(Point a, const Number<T>& divisor) { return std::move(a /= divisor); }

  friend Number<T> dot(const Point& a, const Point& b) { return a.inner(b); }
  friend Number<T> squared_norm(const Point& a) { return a.inner(a); }
  friend Number<T> squared_distance(const Point& a, const Point& b) { return a.squares_to(b); }
  friend Number<T> norm(const Point& a) { return a.p_norm(2); }
  friend Number<T> l1_norm(const Point& a) { return a.p_norm(1); }
  friend Number<T> max_norm(const Point& a) { return a.p_norm(0); }
  friend Point joined(const Point& a, const Point& b) { return a.followed_by(b); }

 private:
  void require_same_dimension(const Point& other) const;
  Number<T> inner(const Point& other) const;
  Number<T> squares_to(const Point& other) const;
  Number<T> p_norm(int p_or_0_for_max) const;
  Point followed_by(const Point& other) const;

  Vector<T> value_;
  Size<T> size_ = 0;
};

/// (1 − t)·from + t·to.
template <class T>
Point<T> between(const Point<T>& from, const Point<T>& to, const As<Number<T>>& t) {
  return (1 - t) * from + t * to;
}

/// A matrix, acting on Points.
template <class T>
class LinearMap {
 public:
  explicit LinearMap(Matrix<T> value);

  const Matrix<T>& value() const { return value_; }
  LinearMap transposed() const;
  Point<T> operator*(const Point<T>& x) const;

  /// (A + shift·I)⁻¹b.
  Point<T> solve_shifted(const Number<T>& shift, const Point<T>& b) const;

 private:
  Matrix<T> value_;
};

}  // namespace optcheck::properties
