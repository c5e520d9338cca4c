#include "properties/arithmetic/real.hpp"

#include <bit>
#include <cstdint>

namespace optcheck::properties {

WorkingPrecision::WorkingPrecision(int digits) : previous_(Real::default_precision()) {
  Real::default_precision(digits);
}

WorkingPrecision::~WorkingPrecision() { Real::default_precision(previous_); }

namespace detail {

namespace {

/// Within the range of a double this is several times as fast as scalbln.
long double times_power_of_two(long double value, long exponent) {
  constexpr long bias = 1023;
  if (std::abs(exponent) >= bias) return std::scalbln(value, exponent);
  return value * std::bit_cast<double>(static_cast<std::uint64_t>(exponent + bias) << 52U);
}

}  // namespace

bool read_decimal(const char* text, Real& value) {
  return mpfr_set_str(value.backend().data(), text, 10, MPFR_RNDN) == 0;
}

long double approximate(const Real& value) {
  const mpfr_srcptr number = value.backend().data();
  if (!mpfr_regular_p(number)) return mpfr_get_d(number, MPFR_RNDN);
  long exponent = 0;
  const mpfr_flags_t flags = mpfr_flags_save();  // To look at a value is not to round it.
  const double mantissa = mpfr_get_d_2exp(&exponent, number, MPFR_RNDN);
  mpfr_flags_restore(flags, MPFR_FLAGS_ALL);
  return times_power_of_two(mantissa, exponent);
}

/// From the exponent alone, which is within a factor of √2 and several times faster.
long double magnitude(const Real& value) {
  const mpfr_srcptr number = value.backend().data();
  if (!mpfr_regular_p(number)) return std::abs(approximate(value));
  return times_power_of_two(0.7071L, mpfr_get_exp(number));
}

bool has_rounded() { return mpfr_inexflag_p() != 0; }
void forget_rounding() { mpfr_clear_inexflag(); }

template <>
long double roundoff<Real>() {
  static unsigned digits = 0;
  static long double value = 1;
  if (digits != Real::default_precision()) {
    digits = Real::default_precision();
    value = std::pow(10.0L, -static_cast<long double>(digits));
  }
  return value;
}

}  // namespace detail
}  // namespace optcheck::properties
