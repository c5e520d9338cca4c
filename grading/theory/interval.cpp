#include "grading/theory/interval.hpp"

#include <fmt/format.h>
#include <mpfr.h>

#include <algorithm>
#include <array>

namespace optcheck::grading::detail {

namespace {

constexpr int working_bits = 256;
constexpr std::size_t most_exact_bits = 8192;
constexpr int largest_exponent = 1000;

using Rounded = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/// An increasing function of x, rounded down or up.
mpq_class bound_on(Rounded function, const mpq_class& x, mpfr_rnd_t direction) {
  mpfr_t value;
  mpfr_init2(value, working_bits);
  mpfr_set_q(value, x.get_mpq_t(), direction);
  function(value, value, direction);
  const bool is_in_range = (mpfr_zero_p)(value) != 0 ||
                           (mpfr_number_p(value) != 0 && std::abs(mpfr_get_exp(value)) < 20'000);
  mpq_class bound;
  if (is_in_range) mpfr_get_q(bound.get_mpq_t(), value);
  mpfr_clear(value);
  if (!is_in_range) throw Unsettled("a number is too large or too small to be worked out");
  return bound;
}

Interval image(Rounded function, const Interval& a) {
  return {bound_on(function, a.low(), MPFR_RNDD), bound_on(function, a.high(), MPFR_RNDU)};
}

std::size_t bits_in(const mpq_class& x) {
  return mpz_sizeinbase(x.get_num_mpz_t(), 2) + mpz_sizeinbase(x.get_den_mpz_t(), 2);
}

}  // namespace

Interval::Interval(mpq_class low, mpq_class high) : low_(std::move(low)), high_(std::move(high)) {
  const std::size_t most = low_ == high_ ? most_exact_bits : 4 * working_bits;
  if (bits_in(low_) > most) low_ = bound_on(mpfr_set, low_, MPFR_RNDD);
  if (bits_in(high_) > most) high_ = bound_on(mpfr_set, high_, MPFR_RNDU);
}

Interval Interval::decimal(const std::string& digits) {
  const std::size_t mark = std::min(digits.find_first_of("eE"), digits.size());
  std::string mantissa = digits.substr(0, mark);
  long exponent = mark < digits.size() ? std::atol(digits.c_str() + mark + 1) : 0;
  if (const std::size_t point = mantissa.find('.'); point != std::string::npos) {
    exponent -= static_cast<long>(mantissa.size() - point - 1);
    mantissa.erase(point, 1);
  }
  if (std::abs(exponent) > 5000)
    throw Unsettled(digits.substr(0, 40) + " is too large or too small");
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::abs(exponent));
  const mpq_class whole{mpz_class(mantissa, 10)};
  return exponent < 0 ? mpq_class(whole / scale) : mpq_class(whole * scale);
}

Interval Interval::infinite(int sign) {
  Interval end;
  end.infinity_ = sign;
  return end;
}

const mpq_class& Interval::exactly(const std::string& what) const {
  if (!is_exact()) throw Unsettled(what + " must be a rational number");
  return low_;
}

std::optional<int> Interval::sign() const {
  if (!is_finite()) return infinity_;
  return sgn(low_) == sgn(high_) ? std::optional(sgn(low_)) : std::nullopt;
}

int Interval::sure_sign() const {
  if (!sign()) throw Unsettled("an irrational number is too near 0 to tell its sign");
  return *sign();
}

Interval Interval::operator-() const {
  Interval opposite = is_finite() ? Interval(-high_, -low_) : infinite(-infinity_);
  opposite.square_ = square_;
  return opposite;
}

Interval& Interval::operator+=(const Interval& other) {
  if (infinity_ * other.infinity_ < 0) throw Unsettled("a side is ∞ − ∞");
  if (!is_finite() || other.sign() == 0) return *this;
  if (!other.is_finite() || sign() == 0) return *this = other;
  return *this = {low_ + other.low_, high_ + other.high_};
}

/// 0·∞ = 0, as in the language.
Interval& Interval::operator*=(const Interval& other) {
  if (!is_finite() || !other.is_finite()) return *this = infinite(sure_sign() * other.sure_sign());
  if (is_exact() && other.is_exact()) return *this = mpq_class(low_ * other.low_);
  if (exact_square() && other.exact_square()) {
    const Interval size = root(mpq_class(*exact_square() * *other.exact_square()));
    return *this = sure_sign() * other.sure_sign() < 0 ? -size : size;
  }
  const std::array<mpq_class, 4> products{low_ * other.low_, low_ * other.high_, high_ * other.low_,
                                          high_ * other.high_};
  const auto [least, most] = std::minmax_element(products.begin(), products.end());
  return *this = {*least, *most};
}

Interval& Interval::operator/=(const Interval& other) {
  if (other.sure_sign() == 0 || !other.is_finite()) throw Unsettled("a divisor is 0 or ∞");
  Interval inverse(1 / other.high_, 1 / other.low_);
  if (other.square_) inverse.square_ = 1 / *other.square_;
  return *this *= inverse;
}

std::string Interval::text() const {
  if (!is_finite()) return infinity_ > 0 ? "inf" : "-inf";
  return is_exact() && bits_in(low_) < 60 ? low_.get_str()
                                          : fmt::format("about {:.9g}", low_.get_d());
}

Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.low(), b.low()), std::max(a.high(), b.high())};
}

Interval larger(const Interval& a, const Interval& b) {
  if (!a.is_finite()) return a.sign() > 0 ? a : b;
  if (!b.is_finite()) return b.sign() > 0 ? b : a;
  return {std::max(a.low(), b.low()), std::max(a.high(), b.high())};
}

Interval smaller(const Interval& a, const Interval& b) { return -larger(-a, -b); }

Interval absolute(const Interval& a) { return larger(larger(a, -a), 0); }

Interval squared(const Interval& a) { return a.square_ ? *a.square_ : absolute(a) * absolute(a); }

Interval root(const Interval& a) {
  if (a.is_finite() ? a.low() < 0 : a.sign() < 0) throw Unsettled("a root is of a negative number");
  if (!a.is_finite()) return a;
  if (a.is_exact() && mpz_perfect_square_p(a.low().get_num_mpz_t()) != 0 &&
      mpz_perfect_square_p(a.low().get_den_mpz_t()) != 0)
    return mpq_class(sqrt(a.low().get_num()), sqrt(a.low().get_den()));
  Interval enclosure = image(mpfr_sqrt, a);
  if (a.is_exact()) enclosure.square_ = a.low();
  return enclosure;
}

Interval logarithm(const Interval& a) {
  if (a.sure_sign() <= 0) throw Unsettled("a logarithm is of a number that is not positive");
  return a.is_finite() ? image(mpfr_log, a) : a;
}

Interval exponential(const Interval& a) {
  return a.is_finite() ? image(mpfr_exp, a) : larger(a, 0);
}

Interval raised(const Interval& base, const Interval& exponent) {
  if (!exponent.is_exact() || exponent.low().get_den() > 2 ||
      abs(exponent.low()) > largest_exponent)
    return base.sign() == 0 && exponent.sign() == 1 ? base
                                                    : exponential(exponent * logarithm(base));
  Interval factor = exponent.low().get_den() == 2 ? root(base) : base;
  Interval product = 1;
  for (long rest = std::abs(exponent.low().get_num().get_si()); rest > 0; rest /= 2) {
    if (rest % 2 == 1) product *= factor;
    if (rest > 1) factor = squared(factor);
  }
  return exponent.sign() < 0 ? 1 / product : product;
}

}  // namespace optcheck::grading::detail
