#include "properties/kernel/field.hpp"

#include "properties/kernel/names.hpp"

namespace optcheck::properties::detail::kernel {

Exact::Exact(const Field* field, Polynomial numerator, Polynomial denominator)
    : field_(field),
      numerator_(field == nullptr ? std::move(numerator) : field->reduced(std::move(numerator))),
      denominator_(field == nullptr ? std::move(denominator)
                                    : field->reduced(std::move(denominator))) {
  if (denominator_.is_zero()) throw OutOfReach{"it divides by 0"};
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
  const Field* const field = a.field_ != nullptr ? a.field_ : b.field_;
  if (a.denominator_ == b.denominator_) return {field, a.numerator_ + b.numerator_, a.denominator_};
  const Polynomial common = gcd(a.denominator_, b.denominator_);
  const Polynomial rest = b.denominator_ / common;
  return {field, a.numerator_ * rest + b.numerator_ * (a.denominator_ / common),
          a.denominator_ * rest};
}

Exact operator*(const Exact& a, const Exact& b) {
  return {a.field_ != nullptr ? a.field_ : b.field_, a.numerator_ * b.numerator_,
          a.denominator_ * b.denominator_};
}

Exact operator/(const Exact& a, const Exact& b) {
  return a * Exact(b.field_, b.denominator_, b.numerator_);
}

Exact Exact::operator-() const {
  Exact negative = *this;
  negative.numerator_ = Polynomial() - numerator_;
  return negative;
}

Exact power(const Exact& base, int exponent) {
  if (exponent > 1000) throw OutOfReach{"an exponent is too large"};
  Exact product = 1;
  for (int i = 0; i < exponent; ++i) product = product * base;
  return product;
}

Exact Field::add(Variable variable) {
  const auto number = static_cast<int>(variables_.size());
  const Polynomial itself = Polynomial::variable(number);
  if (variable.radicand) roots_.push_back(number);
  variables_.push_back(std::move(variable));
  return {this, itself};
}

Polynomial Field::reduced(Polynomial p) const {
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 cannot compile GCC's reverse view.
  for (auto root = roots_.rbegin(); root != roots_.rend(); ++root) {
    if (p.degree(*root) < 2) continue;
    Polynomial sum;
    Polynomial even_power(1);
    int exponent = 0;
    for (const Polynomial& coefficient : p.coefficients(*root)) {
      const bool is_odd = exponent++ % 2 == 1;
      sum = sum + coefficient * (is_odd ? even_power * Polynomial::variable(*root) : even_power);
      if (is_odd) even_power = even_power * *variables_[*root].radicand;
    }
    p = sum;
  }
  return p;
}

/// c·v + d ≥ 0, with c of one strict sign.
void Field::learn(const Exact& a, bool is_strict) {
  const int last = a.numerator().last_variable();
  const Signs divisor = signs(a.denominator());
  if (last < 0 || a.numerator().degree(last) != 1 || variables_[last].radicand ||
      (divisor.negative && divisor.positive))
    return;
  const std::vector<Polynomial> parts = a.numerator().coefficients(last);
  const Signs slope = signs(parts[1]);
  if (!slope.is_strict()) return;
  Variable& variable = variables_[last];
  (slope.positive == divisor.positive ? variable.lower : variable.upper)
      .push_back({-Exact(this, parts[0], parts[1]), is_strict});
  known_.clear();
}

/// The candidate comes from the factors, and is then checked.
std::optional<Exact> Field::rational_root(const Exact& a) const {
  const Polynomial::Factors factors = (a.numerator() * a.denominator()).factors();
  if (factors.constant < 0) return std::nullopt;
  Exact candidate(this,
                  mpq_class(sqrt(factors.constant.get_num()), sqrt(factors.constant.get_den())),
                  a.denominator());
  for (const auto& [factor, exponent] : factors.powers)
    candidate = candidate * power(Exact(this, factor), exponent / 2);
  if (!(candidate * candidate == a)) return std::nullopt;
  const Signs own = signs(candidate);
  if (own.negative && own.positive) return std::nullopt;
  return own.negative ? -candidate : candidate;
}

std::optional<Exact> Field::known_root(const Exact& a) const {
  if (std::optional<Exact> root = rational_root(a)) return root;
  for (const int root : roots_) {
    const Polynomial& radicand = *variables_[root].radicand;
    const std::optional<Exact> ratio = rational_root(a / Exact(this, radicand));
    if (ratio && !signs(ratio->denominator()).zero && !signs(radicand).zero)
      return *ratio * Exact(this, Polynomial::variable(root));
    if (Exact(this, radicand) == a) return Exact(this, Polynomial::variable(root));
  }
  return std::nullopt;
}

/// √(n/d) = √(nd)/|d|.
Exact Field::root(const Exact& a) {
  if (signs(a).negative) throw OutOfReach{"it takes the root of what may be negative"};
  if (std::optional<Exact> known = known_root(a)) return *known;
  const Signs divisor = signs(a.denominator());
  if (divisor.negative && divisor.positive)
    throw OutOfReach{"it takes the root of a quotient of unknown signs"};
  const Polynomial radicand = reduced(a.numerator() * a.denominator());
  const Exact root = add({.name = tidied("sqrt(" + text_of(*this, Exact(this, radicand)) + ')'),
                          .radicand = radicand});
  return root / Exact(this, a.denominator()) * (divisor.negative ? -1 : 1);
}

}  // namespace optcheck::properties::detail::kernel
