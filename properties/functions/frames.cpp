#include "properties/functions/frames.hpp"

namespace optcheck::properties {

template <class T>
Vector<T> detail::axis_toward(Vector<T> v) {
  using std::sqrt;
  const T first = std::exchange(v[0], 0);
  const T others = optcheck::detail::dot(v, v);
  const T length = sqrt(first * first + others);
  v[0] = first > 0 ? T(-others / (first + length)) : T(first - length);  // Without cancellation.
  return v;
}

template <class T>
Matrix<T> detail::reflect(const Vector<T>& axis, Matrix<T> M) {
  const T squares = optcheck::detail::dot(axis, axis);
  if (squares == 0) return M;
  Vector<T> along = optcheck::detail::transpose_times(M, axis);
  T term;
  for (Index j = 0; j < M.cols(); ++j) {
    along[j] *= 2;
    along[j] /= squares;
    for (Index i = 0; i < M.rows(); ++i) {
      term = along[j];
      term *= axis[i];
      M(i, j) -= term;
    }
  }
  return M;
}

template <class T>
Frame<T>::Frame(Given<T>& given, const std::string& name, int rows, int columns)
    : left_(detail::axis_toward(given.vector(name + ".left", rows).value())),
      right_(detail::axis_toward(given.vector(name + ".right", columns).value())) {}

template <class T>
Frame<T>::Frame(Given<T>& given, const std::string& name, int n)
    : left_(n == 1 ? Vector<T>::Zero(1)
                   : detail::axis_toward(given.vector(name + ".direction", n).value())),
      right_(left_) {}

template <class T>
Matrix<T> Frame<T>::matrix(const Point<T>& sigma) const {
  optcheck::detail::Argument{"Frame", "sigma"}.size(sigma.dimension(), rank());
  Matrix<T> transposed = Matrix<T>::Zero(right_.size(), left_.size());
  transposed.diagonal() = sigma.value();
  return detail::reflect<T>(left_, detail::reflect(right_, std::move(transposed)).transpose());
}

template <class T>
Point<T> Frame<T>::point(const Point<T>& sigma) const {
  return {matrix(sigma).reshaped(), 4 * sigma.rounding_scale()};
}

template Matrix<double> detail::reflect(const Vector<double>&, Matrix<double>);
template Matrix<Real> detail::reflect(const Vector<Real>&, Matrix<Real>);
template Vector<double> detail::axis_toward(Vector<double>);
template Vector<Real> detail::axis_toward(Vector<Real>);
template class Frame<double>;
template class Frame<Real>;

}  // namespace optcheck::properties
