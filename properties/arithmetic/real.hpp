#pragma once

#include <cmath>
#include <optcheck/core/types.hpp>

#include "properties/arithmetic/kernels.hpp"
#include "properties/arithmetic/multiprecision.hpp"

// Use:
//
//   const WorkingPrecision precision(100);
//   const Real root = sqrt(Real(2));

namespace optcheck::properties {

/// The high-precision scalar. With `double`, one of the two that every claim is compiled for.
using Real = boost::multiprecision::number<
    boost::multiprecision::backends::mpfr_float_backend<0, boost::multiprecision::allocate_dynamic>,
    boost::multiprecision::et_off>;

/// Sets the decimal digits of every Real made while it lives. The setting is global, which is why
/// claims run in parallel by process and never by thread.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(int digits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

 private:
  unsigned previous_;
};

namespace detail {
/// A struct, since GCC and Clang write a bare conditional_t into a function's symbol differently.
template <class T>
struct SizeFor : std::conditional<std::is_same_v<T, double>, double, long double> {};
}  // namespace detail

/// An order of magnitude. It needs few digits, but a range that holds T's epsilon.
template <class T>
using Size = typename detail::SizeFor<T>::type;

namespace detail {

/// Returns whether the whole text is a decimal number.
bool read_decimal(const char* text, Real& value);

inline double approximate(double value) { return value; }
long double approximate(const Real& value);

inline double magnitude(double value) { return std::abs(value); }
long double magnitude(const Real& value);

template <class T>
Size<T> largest_magnitude(const Vector<T>& values);
template <class T>
Size<T> largest_magnitude(const Matrix<T>& values);

/// Whether any operation on a Real has had to round since `forget_rounding` was called.
bool has_rounded();
void forget_rounding();

/// The epsilon of T, at the working precision.
template <class T>
Size<T> roundoff();

template <>
inline double roundoff<double>() {
  return std::numeric_limits<double>::epsilon();
}

template <>
long double roundoff<Real>();

}  // namespace detail
}  // namespace optcheck::properties
