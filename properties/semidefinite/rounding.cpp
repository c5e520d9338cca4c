#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail {

namespace {

Rational power_of_ten(int exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent < 0 ? Rational(1, power) : Rational(power);
}

mpz_class floor_of(const Rational& value) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return whole;
}

}  // namespace

Rational exact_value(const Real& value) {
  Rational exact;
  mpfr_get_q(exact.get_mpq_t(), value.backend().data());
  return exact;
}

Real real_value(const Rational& value) {
  Real real;
  mpfr_set_q(real.backend().data(), value.get_mpq_t(), MPFR_RNDN);
  return real;
}

/// The convergents of its continued fraction are the only candidates. Euclid's algorithm on the
/// value a/b leaves the remainder |a·q − b·p| at the convergent p/q.
std::optional<Rational> recognised(const Real& value) {
  static const Rational floor = power_of_ten(-10);
  static const Rational share = power_of_ten(-85);
  static const mpz_class largest_denominator = power_of_ten(30).get_num();
  const Rational exact = exact_value(value);
  const mpz_class tolerance = floor_of((abs(exact) + floor) * share * exact.get_den());
  std::array<mpz_class, 2> remainder{exact.get_num(), exact.get_den()};
  std::array<mpz_class, 2> p{0, 1};
  std::array<mpz_class, 2> q{1, 0};
  mpz_class whole;
  for (int next = 0;; next = 1 - next) {
    mpz_fdiv_qr(whole.get_mpz_t(), remainder[next].get_mpz_t(), remainder[next].get_mpz_t(),
                remainder[1 - next].get_mpz_t());
    p[next] += whole * p[1 - next];
    q[next] += whole * q[1 - next];
    if (q[next] > largest_denominator) return std::nullopt;
    if (remainder[next] <= tolerance * q[next]) return Rational(p[next], q[next]);
  }
}

Rational rounded_down(const Real& value) {
  static const Rational unit = power_of_ten(-rounded_decimals);
  return floor_of(exact_value(value) / unit) * unit;
}

Rational rational_near(const Real& value) {
  return recognised(value).value_or(rounded_down(value));
}

Rational rounded_up(const Rational& positive) {
  if (positive <= 0) return 0;
  const Rational unit = power_of_ten(
      static_cast<int>(std::floor(std::log10(std::clamp(positive.get_d(), 1e-300, 1e300)))) - 9);
  return -floor_of(-positive / unit) * unit;
}

}  // namespace optcheck::properties::detail
