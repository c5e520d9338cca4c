#include "properties/arithmetic/number.hpp"

#include <array>
#include <charconv>
#include <optcheck/detail/validate.hpp>

#include "properties/arithmetic/number_operations.hpp"
#include "properties/arithmetic/scalars.hpp"

namespace optcheck::properties {

namespace {

/// The shortest decimal that rounds to `literal`. Any that a person typed has at most 15 digits.
[[maybe_unused]] std::string decimal_as_typed(double literal) {
  std::array<char, 32> buffer{};
  const auto* const end =
      std::to_chars(buffer.begin(), buffer.end(), literal, std::chars_format::scientific).ptr;
  std::string text(buffer.cbegin(), end);
  const auto digits = text.find('e') - (literal < 0 ? 2 : 1);
  if (digits > std::numeric_limits<double>::digits10) {
    throw std::invalid_argument("the constant " + text +
                                " was rounded to double: compute it from whole numbers, as in "
                                "Scalar(1) / 3 or sqrt(Scalar(2))");
  }
  return text;
}

}  // namespace

template <class T>
Number<T>::Number(double literal) : Number(exactly(literal)) {
  if constexpr (!std::is_same_v<T, double>) {
    if (std::isfinite(literal) && static_cast<float>(literal) != literal) {
      *this = decimal(decimal_as_typed(literal));
    }
  }
}

template <class T>
Number<T> Number<T>::of(T value) {
  const Size<T> size = detail::magnitude(value);
  return {std::move(value), size};
}

template <class T>
Number<T> Number<T>::decimal(const std::string& digits) {
  if constexpr (std::is_same_v<T, double>) {
    return of(std::strtod(digits.c_str(), nullptr));
  } else {
    T value;
    if (!detail::read_decimal(digits.c_str(), value)) {
      optcheck::detail::Argument{"Number::decimal", "digits"}.reject(digits, "be a decimal number");
    }
    return of(std::move(value));
  }
}

/// The margin is that of double at every precision, so that the same cases qualify in all of them.
template <class T>
bool Number<T>::clearly_positive() const {
  return value_ > 0 && (!is_finite() || detail::approximate(value_) > 0x1p-36 * size_);
}

template <class T>
Number<T> Number<T>::root() const {
  using std::sqrt;
  const Size<T> floor = magnitude() + allowance();
  const bool zero_but_for_rounding = value_ < 0 && magnitude() <= allowance();
  return {zero_but_for_rounding ? T(0) : T(sqrt(value_)), floor == 0 ? 0 : size_ / sqrt(floor)};
}

template <class T>
Number<T> Number<T>::logarithm() const {
  using std::log;
  Number result = of(log(value_));
  result.size_ += size_ / magnitude();
  return result;
}

template <class T>
Number<T> Number<T>::exponential() const {
  using std::exp;
  Number result = of(exp(value_));
  result.size_ *= 1 + size_;
  return result;
}

template <class T>
Number<T> Number<T>::power(const Number& exponent) const {
  using std::pow;
  Number result = of(pow(value_, exponent.value_));
  if (const Size<T> base = magnitude(); base == 0) {
    result.size_ += size_;
  } else {
    result.size_ *=
        1 + exponent.magnitude() * size_ / base + std::abs(std::log(base)) * exponent.size_;
  }
  return result;
}

/// Unlike std::max, it keeps a NaN.
template <class T>
Number<T> Number<T>::larger(const Number& other) const {
  const std::partial_ordering ordering = order(other);
  if (ordering == std::partial_ordering::unordered) return *this + other;
  Number result = std::is_lt(ordering) ? other : *this;
  if (const Number difference = *this - other;
      difference.is_finite() && difference.magnitude() <= difference.allowance()) {
    result.size_ = std::max(size_, other.size_);
  }
  return result;
}

OPTCHECK_FOR_DOUBLE template class Number<double>;
#ifndef OPTCHECK_DOUBLE_ONLY
template class Number<Real>;
#endif

}  // namespace optcheck::properties
