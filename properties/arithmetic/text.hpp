#pragma once

#include <string>

#include "properties/arithmetic/point.hpp"

// Use:
//
//   given.describe([&] { return "x = " + text(x); });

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

/// "2·term", or just the term if the factor is 1. Empty if the factor is 0.
template <class T>
std::string multiple_text(const Number<T>& factor, const std::string& term) {
  const std::string written = text(factor);
  if (written == "0") return "";
  return term.empty() ? written : written == "1" ? term : written + "·" + term;
}

/// "⟨[1, 2], variable⟩". Empty if the vector is 0.
template <class T>
std::string inner_text(const Point<T>& vector, const std::string& variable) {
  return vector.nonzeros() == 0 ? "" : "⟨" + text(vector) + ", " + variable + "⟩";
}

/// The terms that are not empty, with plus signs between them.
std::string sum_text(std::initializer_list<std::string> terms);

/// Row by row.
template <class T>
std::string text(const Matrix<T>& matrix);

}  // namespace optcheck::properties
