#pragma once

#include <optcheck/detail/validate.hpp>

#include "properties/arithmetic/number.hpp"

// The cheapest members of Number. They are compiled with the rest, and included only where a call
// would cost more than they do.

namespace optcheck::properties {

namespace detail {
/// Sizes leave out the dimension and the length of short sums. This covers them.
inline constexpr int allowance_in_epsilons = 32;
}  // namespace detail

template <class T>
inline Number<T>::Number(T value, Size<T> size) : value_(std::move(value)), size_(size) {}

template <class T>
inline Number<T> Number<T>::exactly(double dyadic) {
  return {T(dyadic), std::abs(dyadic)};
}

template <class T>
inline Size<T> Number<T>::magnitude() const {
  return detail::magnitude(value_);
}

template <class T>
inline bool Number<T>::is_finite() const {
  return optcheck::detail::is_finite(value_);
}

template <class T>
inline Size<T> Number<T>::allowance() const {
  return detail::allowance_in_epsilons * detail::roundoff<T>() * size_;
}

template <class T>
inline Number<T> Number<T>::operator-() const {
  return {-value_, size_};
}

template <class T>
inline Number<T>& Number<T>::operator+=(const Number& other) {
  value_ += other.value_;
  size_ += other.size_;
  return *this;
}

template <class T>
inline Number<T>& Number<T>::operator-=(const Number& other) {
  value_ -= other.value_;
  size_ += other.size_;
  return *this;
}

template <class T>
inline Number<T>& Number<T>::operator*=(const Number& other) {
  // The last term matters when both factors are mere noise.
  size_ = size_ * other.magnitude() + (magnitude() + allowance()) * other.size_;
  value_ *= other.value_;
  return *this;
}

template <class T>
inline Number<T>& Number<T>::operator/=(const Number& other) {
  const Size<T> divisor = other.magnitude();
  size_ = (size_ + magnitude() / divisor * other.size_) / divisor;
  value_ /= other.value_;
  return *this;
}

template <class T>
inline std::partial_ordering Number<T>::order(const Number& other) const {
  if (value_ < other.value_) return std::partial_ordering::less;
  if (value_ > other.value_) return std::partial_ordering::greater;
  return value_ == other.value_ ? std::partial_ordering::equivalent
                                : std::partial_ordering::unordered;
}

}  // namespace optcheck::properties
