#include <algorithm>

#include "properties/arithmetic/real.hpp"
#include "properties/arithmetic/scalars.hpp"

namespace optcheck::properties::detail {

namespace {

template <class Dense>
auto largest_of(const Dense& values) {
  Size<typename Dense::Scalar> largest = 0;
  for (Index i = 0; i < values.size(); ++i) {
    largest = std::max(largest, magnitude(values.data()[i]));
  }
  return largest;
}

}  // namespace

template <class T>
Size<T> largest_magnitude(const Vector<T>& values) {
  return largest_of(values);
}

template <class T>
Size<T> largest_magnitude(const Matrix<T>& values) {
  return largest_of(values);
}

OPTCHECK_FOR_DOUBLE template double largest_magnitude(const Vector<double>&);
OPTCHECK_FOR_DOUBLE template double largest_magnitude(const Matrix<double>&);
#ifndef OPTCHECK_DOUBLE_ONLY
template long double largest_magnitude(const Vector<Real>&);
template long double largest_magnitude(const Matrix<Real>&);
#endif

}  // namespace optcheck::properties::detail
