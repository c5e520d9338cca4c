#pragma once

#include <string>

#include "properties/arithmetic/point.hpp"

// Values as a person would write them: 3/4 where that is exact, and otherwise a few decimals.
namespace optcheck::properties {

inline constexpr int usual_digits = 6;

template <class T>
std::string text(const Number<T>& number, int digits = usual_digits);

template <class T>
std::string text(const Point<T>& point, int digits = usual_digits);

template <class T>
std::string text(const Vector<T>& vector) {
  return text(Point<T>::of(vector));
}

/// Row by row.
template <class T>
std::string text(const Matrix<T>& matrix);

}  // namespace optcheck::properties
