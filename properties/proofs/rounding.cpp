#include "properties/proofs/rounding.hpp"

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

/// The convergents of its continued fraction are the only candidates.
std::optional<Rational> recognised(const Real& value) {
  const Rational exact = exact_value(value);
  const Rational tolerance = (abs(exact) + power_of_ten(-10)) * power_of_ten(-85);
  const mpz_class largest_denominator = power_of_ten(30).get_num();
  std::pair<mpz_class, mpz_class> previous{0, 1};
  std::pair<mpz_class, mpz_class> current{1, 0};
  for (Rational rest = exact;;) {
    const mpz_class whole = floor_of(rest);
    previous = std::exchange(current, {whole * current.first + previous.first,
                                       whole * current.second + previous.second});
    if (current.second > largest_denominator) return std::nullopt;
    if (const Rational fraction(current.first, current.second); abs(fraction - exact) <= tolerance)
      return fraction;
    rest = 1 / (rest - whole);
  }
}

Rational rational_near(const Real& value) {
  const Rational unit = power_of_ten(-rounded_decimals);
  return recognised(value).value_or(Rational(floor_of(exact_value(value) / unit) * unit));
}

Rational rounded_up(const Rational& positive) {
  if (positive <= 0) return 0;
  const Rational unit =
      power_of_ten(static_cast<int>(std::floor(std::log10(positive.get_d()))) - 9);
  return -floor_of(-positive / unit) * unit;
}

}  // namespace optcheck::properties::detail
