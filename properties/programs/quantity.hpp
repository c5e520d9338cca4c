#pragma once

#include "properties/language/theorem.hpp"
#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail::thm {

/// Thrown with what a formula does that a linear one does not.
struct NotLinear {
  std::string reason;
};

/// A number of a worst-case program: a linear form in function values and inner products, or the
/// square root of one.
struct Quantity {
  Form form{};
  bool is_root = false;
  bool is_never_negative = false;
  /// The values in it of functions that may be +∞, which the form may have cancelled.
  struct Value {
    int function;
    Coefficients x;
    int sign;
  };
  std::vector<Value> unbounded{};

  static Quantity of(const Rational& value) { return {{value}, false, value >= 0}; }
  bool is_constant() const { return !is_root && form.scalars.empty() && form.products.empty(); }

  Quantity& operator+=(const Quantity& other);
  Quantity& operator-=(const Quantity& other) { return *this += -other; }
  Quantity operator-() const;
};

/// A combination of the unknown vectors.
struct Combination {
  Coefficients of{};
  int latest_noise = -1;  ///< The last index of a noise that it may depend on.

  Combination& operator+=(const Combination& other) { return add(1, other); }
  Combination& operator-=(const Combination& other) { return add(-1, other); }
  Combination operator-() const { return Combination().add(-1, *this); }
  Combination& add(const Rational& factor, const Combination& other) {
    add_multiple(of, factor, other.of);
    latest_noise = std::max(latest_noise, other.latest_noise);
    return *this;
  }
};

/// Exact, but for irrational numbers and fractions of hundreds of digits, which are rounded.
class Arithmetic {
 public:
  using Scalar = Quantity;
  using Vec = Combination;

  static Scalar literal(const std::string& digits);
  static Scalar whole(int value) { return Scalar::of(value); }
  static Vec zero() { return {}; }
  static bool is_zero(const Scalar& a) { return a.is_constant() && a.form.constant == 0; }
  static bool is_negative(const Scalar& a) { return a.is_constant() && a.form.constant < 0; }

  Scalar times(const Scalar& a, const Scalar& b);
  static Vec times(const Scalar& a, const Vec& v);
  template <class V>
  V over(const V& dividend, const Scalar& divisor) {
    if (!divisor.is_constant())
      throw NotLinear{"it divides by something that depends on the points"};
    return times(Scalar::of(1 / divisor.form.constant), dividend);
  }
  Scalar power(const Scalar& a, const Scalar& b);
  Scalar apply(Node::Op op, const Scalar& a);

  /// Squares the two if either is a root, and returns whether it did.
  static bool square_both(Scalar& a, Scalar& b);

  bool has_rounded() const { return has_rounded_; }

 private:
  Scalar rounded(const Real& value);

  bool has_rounded_ = false;
};

}  // namespace optcheck::properties::detail::thm
