#include "properties/programs/quantity.hpp"

#include "properties/semidefinite/rounding.hpp"
#include "properties/statement/vocabulary.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int rounded_bits = 70;
constexpr std::size_t most_exact_bits = 1500;

bool is_long(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2) >
         most_exact_bits;
}

Quantity scaled_by(const Rational& factor, const Quantity& a) {
  if (a.is_root && factor < 0) throw NotLinear{"it subtracts a norm that is not squared"};
  Quantity multiple{
      {}, a.is_root && factor != 0, factor == 0 || (factor > 0 && a.is_never_negative)};
  multiple.form.add(a.is_root ? factor * factor : factor, a.form);
  if (multiple.is_constant()) multiple = Quantity::of(multiple.form.constant);
  if (factor != 0) multiple.unbounded = a.unbounded;
  for (Quantity::Value& value : multiple.unbounded) value.sign *= sgn(factor);
  return multiple;
}

}  // namespace

Quantity& Quantity::operator+=(const Quantity& other) {
  unbounded.insert(unbounded.end(), other.unbounded.begin(), other.unbounded.end());
  if (Arithmetic::is_zero(other)) return *this;
  if (Arithmetic::is_zero(*this))
    return *this = {other.form, other.is_root, other.is_never_negative, unbounded};
  if (is_root || other.is_root)
    throw NotLinear{"it adds a norm that is not squared to something else"};
  form.add(1, other.form);
  is_never_negative =
      is_constant() ? form.constant >= 0 : is_never_negative && other.is_never_negative;
  return *this;
}

Quantity Quantity::operator-() const { return scaled_by(-1, *this); }

Quantity Arithmetic::literal(const std::string& digits) {
  return Scalar::of(statement::decimal_value(digits));
}

Quantity Arithmetic::rounded(const Real& value) {
  if (isnan(value)) throw NotLinear{"a number in it is NaN"};
  if (value != 0 && !(abs(value) < Real("1e1000") && abs(value) > Real("1e-1000")))
    throw NotLinear{"a number in it is beyond 1e±1000"};
  Real nearest = value;
  mpfr_prec_round(nearest.backend().data(), rounded_bits, MPFR_RNDN);
  has_rounded_ = has_rounded_ || nearest != value;
  return Scalar::of(exact_value(nearest));
}

Quantity Arithmetic::times(const Scalar& a, const Scalar& b) {
  if (!a.is_constant() && !b.is_constant())
    throw NotLinear{"it multiplies two things that depend on the points"};
  const Scalar product =
      a.is_constant() ? scaled_by(a.form.constant, b) : scaled_by(b.form.constant, a);
  return product.is_constant() && is_long(product.form.constant)
             ? rounded(real_value(product.form.constant))
             : product;
}

Combination Arithmetic::times(const Scalar& a, const Vec& v) {
  if (!a.is_constant())
    throw NotLinear{
        "a point is multiplied by something that depends on the points, as in an adaptive step"};
  return Vec().add(a.form.constant, v);
}

Quantity Arithmetic::power(const Scalar& a, const Scalar& b) {
  if (!b.is_constant()) throw NotLinear{"an exponent depends on the points"};
  const Rational& exponent = b.form.constant;
  if (exponent == Rational(1, 2)) return apply(Node::Op::sqrt, a);
  if (exponent == 2) return apply(Node::Op::square, a);
  if (exponent == 1) return a;
  if (!a.is_constant()) throw NotLinear{"it takes a power of something that depends on the points"};
  if (exponent.get_den() != 1 || abs(exponent) > 1000)
    return rounded(pow(real_value(a.form.constant), real_value(exponent)));
  Scalar result = whole(1);
  for (long count = std::abs(exponent.get_num().get_si()); count > 0; --count)
    result = times(result, a);
  return exponent < 0 ? over(whole(1), result) : result;
}

bool Arithmetic::square_both(Scalar& a, Scalar& b) {
  if (!a.is_root && !b.is_root) return false;
  for (Scalar* const side : {&a, &b}) {
    if (!side->is_root && !(side->is_constant() && side->is_never_negative))
      throw NotLinear{"it compares a norm that is not squared with something else"};
    *side = side->is_root ? Scalar{side->form, false, true}
                          : Scalar::of(side->form.constant * side->form.constant);
  }
  return true;
}

Quantity Arithmetic::apply(Node::Op op, const Scalar& a) {
  if (op == Node::Op::square) return a.is_root ? Scalar{a.form, false, true} : times(a, a);
  if (op == Node::Op::abs && a.is_never_negative) return a;
  if (op == Node::Op::sqrt && !a.is_constant() && !a.is_root && a.is_never_negative)
    return {a.form, true, true};
  if (!a.is_constant())
    throw NotLinear{
        "it takes a root, logarithm, exponential or absolute value of something that depends on "
        "the points"};
  const Rational& value = a.form.constant;
  if (op == Node::Op::abs) return Scalar::of(abs(value));
  if (op != Node::Op::sqrt)
    return rounded(op == Node::Op::ln ? log(real_value(value)) : exp(real_value(value)));
  if (value >= 0) {
    if (const Rational root(sqrt(value.get_num()), sqrt(value.get_den())); root * root == value)
      return Scalar::of(root);
  }
  return rounded(sqrt(real_value(value)));
}

}  // namespace optcheck::properties::detail::thm
