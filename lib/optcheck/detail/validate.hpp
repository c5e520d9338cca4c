#pragma once

#include <cmath>
#include <optcheck/core/types.hpp>
#include <sstream>
#include <stdexcept>
#include <string>

namespace optcheck::detail {

template <class T>
inline bool is_finite(const T& value) {
  using std::isfinite;
  return isfinite(value);
}

/// The position of the first NaN or infinite entry, or the size if there is none.
template <class Dense>
Index first_non_finite(const Dense& values) {
  if constexpr (std::is_floating_point_v<typename Dense::Scalar>) {
    if (is_finite(values.sum())) return values.size();  // One vectorised pass settles most calls.
  }
  Index i = 0;
  while (i < values.size() && is_finite(values.data()[i])) ++i;
  return i;
}

template <class Dense>
bool all_finite(const Dense& values) {
  return first_non_finite(values) == values.size();
}

/// One argument of one function. A broken rule throws "owner: name = value, but it must rule".
struct Argument {
  const char* owner;
  const char* name;

  template <class Value>
  [[noreturn]] void reject(const Value& value, const std::string& rule,
                           const std::string& part = "") const {
    std::ostringstream message;
    message << owner << ": " << name << part << " = " << value << ", but it must " << rule;
    throw std::invalid_argument(message.str());
  }

  template <class Value>
  [[noreturn]] void reject_entry(Index i, const Value& value, const std::string& rule) const {
    reject(value, rule, '[' + std::to_string(i) + ']');
  }

  template <class T>
  void positive(const T& value) const {
    if (!is_finite(value) || !(value > 0)) reject(value, "be finite and positive");
  }

  template <class T>
  void non_negative(const T& value) const {
    if (!is_finite(value) || !(value >= 0)) reject(value, "be finite and at least 0");
  }

  void count(Index value, Index least) const {
    if (value < least) reject(value, "be at least " + std::to_string(least));
  }

  void size(Index actual, Index expected) const {
    if (expected == any_dimension && actual < 1) reject(actual, "be at least 1", ".size()");
    if (expected != any_dimension && actual != expected) {
      reject(actual, "be " + std::to_string(expected), ".size()");
    }
  }

  template <class T>
  void point(const Vector<T>& x, Index dimension = any_dimension) const {
    size(x.size(), dimension);
    if (const Index i = first_non_finite(x); i < x.size()) reject_entry(i, x[i], "be finite");
  }

  template <class T>
  void matrix(const Matrix<T>& A) const {
    size(A.size(), any_dimension);
    if (const Index i = first_non_finite(A); i < A.size()) {
      reject(A.data()[i], "be finite",
             '(' + std::to_string(i % A.rows()) + ", " + std::to_string(i / A.rows()) + ')');
    }
  }
};

}  // namespace optcheck::detail
