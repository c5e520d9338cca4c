#include "properties/kernel/exact.hpp"

namespace optcheck::properties::detail::kernel {

Exact Ring::add_variable(std::optional<Polynomial> square) {
  const Polynomial itself = Polynomial::variable(size());
  squares_.push_back(std::move(square));
  return {this, itself};
}

Polynomial Ring::reduced(Polynomial p) const {
  for (int root = size(); root-- > 0;) {
    const std::optional<Polynomial>& square = squares_[root];
    if (!square || p.degree(root) < 2) continue;
    Polynomial sum;
    Polynomial even_power(1);
    int exponent = 0;
    for (const Polynomial& coefficient : p.coefficients(root)) {
      const bool is_odd = exponent++ % 2 == 1;
      sum = sum + coefficient * (is_odd ? even_power * Polynomial::variable(root) : even_power);
      if (is_odd) even_power = even_power * *square;
    }
    p = sum;
  }
  return p;
}

Exact::Exact(const Ring* ring, Polynomial numerator, Polynomial denominator)
    : ring_(ring),
      numerator_(ring == nullptr ? std::move(numerator) : ring->reduced(std::move(numerator))),
      denominator_(ring == nullptr ? std::move(denominator)
                                   : ring->reduced(std::move(denominator))) {
  require(!denominator_.is_zero(), "it divides by 0");
  if (!denominator_.is_constant()) {
    const Polynomial common = gcd(numerator_, denominator_);
    numerator_ = numerator_ / common;
    denominator_ = denominator_ / common;
  }
  if (const mpq_class leading = denominator_.leading_coefficient(); leading != 1) {
    numerator_ = numerator_ / leading;
    denominator_ = denominator_ / leading;
  }
}

std::optional<mpq_class> Exact::constant() const {
  if (!numerator_.is_constant() || !denominator_.is_constant()) return std::nullopt;
  return numerator_.leading_coefficient();
}

Exact operator+(const Exact& a, const Exact& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  const Ring* const ring = a.ring_ != nullptr ? a.ring_ : b.ring_;
  if (a.denominator_ == b.denominator_) return {ring, a.numerator_ + b.numerator_, a.denominator_};
  const Polynomial common = gcd(a.denominator_, b.denominator_);
  const Polynomial rest = b.denominator_ / common;
  return {ring, a.numerator_ * rest + b.numerator_ * (a.denominator_ / common),
          a.denominator_ * rest};
}

Exact operator*(const Exact& a, const Exact& b) {
  return {a.ring_ != nullptr ? a.ring_ : b.ring_, a.numerator_ * b.numerator_,
          a.denominator_ * b.denominator_};
}

Exact operator/(const Exact& a, const Exact& b) {
  return a * Exact(b.ring_, b.denominator_, b.numerator_);
}

Exact Exact::operator-() const {
  Exact negative = *this;
  negative.numerator_ = Polynomial() - numerator_;
  return negative;
}

Exact power(const Exact& base, int exponent) {
  require(std::abs(exponent) <= highest_exponent, "an exponent is too large");
  Exact product = 1;
  for (int i = 0; i < std::abs(exponent); ++i) product = product * base;
  return exponent < 0 ? 1 / product : product;
}

}  // namespace optcheck::properties::detail::kernel
