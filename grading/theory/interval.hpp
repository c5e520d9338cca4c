#pragma once

#include <gmpxx.h>

#include <optional>
#include <stdexcept>
#include <string>

namespace optcheck::grading::detail {

/// The check can say neither yes nor no. The message says why.
struct Unsettled : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A real number between two rationals, or ±∞. Arithmetic on rationals is exact, so the two are one
/// unless a root, a logarithm or an exponential has come in, or the digits have run to thousands.
class Interval {
 public:
  Interval() = default;
  Interval(const mpq_class& exact) : Interval(exact, exact) {}
  Interval(int whole) : Interval(mpq_class(whole)) {}
  Interval(mpq_class low, mpq_class high);
  static Interval decimal(const std::string& digits);
  static Interval infinite(int sign);

  const mpq_class& low() const { return low_; }
  const mpq_class& high() const { return high_; }
  bool is_finite() const { return infinity_ == 0; }
  bool is_exact() const { return is_finite() && low_ == high_; }
  /// Throws Unsettled, which calls it `what`, unless it is exact.
  const mpq_class& exactly(const std::string& what) const;

  /// Nothing if it may or may not be 0.
  std::optional<int> sign() const;
  /// Throws Unsettled instead.
  int sure_sign() const;

  Interval operator-() const;
  Interval& operator+=(const Interval& other);
  Interval& operator-=(const Interval& other) { return *this += -other; }
  Interval& operator*=(const Interval& other);
  Interval& operator/=(const Interval& other);
  friend Interval operator+(Interval a, const Interval& b) { return a += b; }
  friend Interval operator-(Interval a, const Interval& b) { return a -= b; }
  friend Interval operator*(Interval a, const Interval& b) { return a *= b; }
  friend Interval operator/(Interval a, const Interval& b) { return a /= b; }

  /// "3/2", or "about 1.41421356".
  std::string text() const;

  friend Interval root(const Interval& a);
  friend Interval squared(const Interval& a);

 private:
  /// Of a rational or its root, so that √2·√2 is exactly 2.
  std::optional<mpq_class> exact_square() const {
    return is_exact() ? mpq_class(low_ * low_) : square_;
  }

  mpq_class low_ = 0;
  mpq_class high_ = 0;
  int infinity_ = 0;
  std::optional<mpq_class> square_;
};

Interval hull(const Interval& a, const Interval& b);
Interval larger(const Interval& a, const Interval& b);
Interval smaller(const Interval& a, const Interval& b);
Interval absolute(const Interval& a);
Interval squared(const Interval& a);
Interval root(const Interval& a);
Interval logarithm(const Interval& a);
Interval exponential(const Interval& a);
Interval raised(const Interval& base, const Interval& exponent);

}  // namespace optcheck::grading::detail
