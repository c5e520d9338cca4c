#include "properties/arithmetic/point.hpp"

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/validate.hpp>

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/svd.hpp"

namespace optcheck::properties {

namespace numerics = optcheck::detail;

template <class T>
Point<T>::Point(Vector<T> value, Size<T> size) : value_(std::move(value)), size_(size) {}

template <class T>
Point<T> Point<T>::of(Vector<T> value) {
  const Size<T> size = detail::largest_magnitude(value);
  return {std::move(value), size};
}

template <class T>
Point<T> Point<T>::from(std::initializer_list<Number<T>> coordinates) {
  Point result = zero(static_cast<int>(coordinates.size()));
  int i = 0;
  for (const Number<T>& coordinate : coordinates) result.set(i++, coordinate);
  return result;
}

template <class T>
Point<T> Point<T>::zero(int n) {
  numerics::Argument{"Point", "n"}.count(n, 0);
  return {Vector<T>::Zero(n), 0};
}

template <class T>
Point<T> Point<T>::ones(int n) {
  numerics::Argument{"Point", "n"}.count(n, 0);
  return {Vector<T>::Ones(n), 1};
}

template <class T>
Point<T> Point<T>::basis(int n, int i) {
  Point result = zero(n);
  result.set(i, 1);
  return result;
}

template <class T>
Size<T> Point<T>::magnitude() const {
  return detail::largest_magnitude(value_);
}

template <class T>
bool Point<T>::is_finite() const {
  return numerics::all_finite(value_);
}

namespace {

void require_coordinates(int start, int length, int dimension) {
  if (start < 0 || length < 0 || start + length > dimension) {
    numerics::Argument{"Point", "a coordinate"}.reject(
        start < 0 ? start : start + length - 1, "be from 0 to " + std::to_string(dimension - 1));
  }
}

}  // namespace

template <class T>
Number<T> Point<T>::operator[](int i) const {
  require_coordinates(i, 1, dimension());
  return {value_[i], size_};
}

template <class T>
void Point<T>::set(int i, const Number<T>& coordinate) {
  require_coordinates(i, 1, dimension());
  value_[i] = coordinate.value();
  size_ = std::max(size_, coordinate.rounding_scale());
}

template <class T>
Point<T> Point<T>::segment(int start, int length) const {
  require_coordinates(start, length, dimension());
  return {value_.segment(start, length), size_};
}

template <class T>
int Point<T>::nonzeros() const {
  return static_cast<int>((value_.array() != T(0)).count());
}

template <class T>
Point<T> Point<T>::operator-() const {
  return {-value_, size_};
}

template <class T>
void Point<T>::require_same_dimension(const Point& other) const {
  if (other.dimension() != dimension()) [[unlikely]]
    numerics::Argument{"Point", "the other point"}.size(other.dimension(), dimension());
}

template <class T>
Point<T>& Point<T>::operator+=(const Point& other) {
  require_same_dimension(other);
  value_ += other.value_;
  size_ += other.size_;
  return *this;
}

template <class T>
Point<T>& Point<T>::operator-=(const Point& other) {
  require_same_dimension(other);
  value_ -= other.value_;
  size_ += other.size_;
  return *this;
}

template <class T>
Point<T>& Point<T>::subtract_from(const Point& other) {
  require_same_dimension(other);
  value_ = other.value_ - value_;
  size_ += other.size_;
  return *this;
}

template <class T>
Point<T>& Point<T>::operator*=(const Number<T>& factor) {
  size_ = size_ * (factor.magnitude() + factor.allowance()) + magnitude() * factor.rounding_scale();
  if constexpr (std::is_floating_point_v<T>) {
    value_ *= factor.value();
  } else {
    for (T& entry : value_) entry *= factor.value();  // Eigen would copy the factor each time.
  }
  return *this;
}

template <class T>
Point<T>& Point<T>::operator/=(const Number<T>& divisor) {
  size_ =
      (size_ + magnitude() / divisor.magnitude() * divisor.rounding_scale()) / divisor.magnitude();
  for (T& entry : value_) entry /= divisor.value();
  return *this;
}

template <class T>
Number<T> Point<T>::inner(const Point& other) const {
  require_same_dimension(other);
  const Size<T> noise = detail::roundoff<T>() * size_;
  return {numerics::dot(value_, other.value_),
          size_ * other.magnitude() + (magnitude() + noise) * other.size_};
}

template <class T>
Number<T> Point<T>::squares_to(const Point& other) const {
  require_same_dimension(other);
  T squares = 0;
  T term;
  for (Index i = 0; i < value_.size(); ++i) {
    term = value_[i];
    term -= other.value_[i];
    term *= term;
    squares += term;
  }
  const Size<T> terms = size_ + other.size_;
  const Size<T> distance = std::sqrt(detail::magnitude(squares)) + detail::roundoff<T>() * terms;
  return {std::move(squares), 2 * distance * terms};
}

template <class T>
Number<T> Point<T>::p_norm(int p_or_0_for_max) const {
  if (value_.size() == 0) return 0;
  if (!is_finite()) return {value_.cwiseAbs().sum(), size_};  // maxCoeff may skip a NaN.
  if (p_or_0_for_max == 0) return {value_.cwiseAbs().maxCoeff(), size_};
  if (p_or_0_for_max == 1) return {value_.cwiseAbs().sum(), size_ * dimension()};
  return {numerics::euclidean_norm(value_), 2 * size_};
}

template <class T>
Point<T> Point<T>::followed_by(const Point& other) const {
  Vector<T> both(dimension() + other.dimension());
  both << value_, other.value_;
  return {std::move(both), std::max(size_, other.size_)};
}

template <class T>
LinearMap<T>::LinearMap(Matrix<T> value) : value_(std::move(value)) {}

template <class T>
LinearMap<T> LinearMap<T>::transposed() const {
  return LinearMap(value_.transpose());
}

template <class T>
Point<T> LinearMap<T>::operator*(const Point<T>& x) const {
  numerics::Argument{"LinearMap", "x"}.size(x.dimension(), value_.cols());
  return {numerics::times(value_, x.value()),
          detail::largest_magnitude(value_) * x.rounding_scale() * x.dimension()};
}

template <class T>
Point<T> LinearMap<T>::solve_shifted(const Number<T>& shift, const Point<T>& b) const {
  numerics::Argument{"LinearMap", "b"}.size(b.dimension(), value_.rows());
  Matrix<T> shifted = value_;
  shifted.diagonal().array() += shift.value();
  const auto [U, sigma, V] = numerics::svd(shifted, true);
  Vector<T> x = numerics::times<T>(V, numerics::transpose_times(U, b.value()).cwiseQuotient(sigma));
  const Size<T> size =
      (b.rounding_scale() + detail::magnitude(sigma[0]) * detail::largest_magnitude(x)) /
      detail::magnitude(sigma[sigma.size() - 1]);
  return {std::move(x), size};
}

OPTCHECK_FOR_DOUBLE template class Point<double>;
OPTCHECK_FOR_DOUBLE template class LinearMap<double>;
#ifndef OPTCHECK_DOUBLE_ONLY
template class Point<Real>;
template class LinearMap<Real>;
#endif

}  // namespace optcheck::properties
