#pragma once

#include <compare>
#include <concepts>
#include <string>
#include <vector>

#include "properties/arithmetic/real.hpp"

// Use:
//
//   const Scalar third = Scalar(1) / 3;
//   check.at_most(square(third), sqrt(third));

namespace optcheck::properties {

/// A scalar that knows the size of the terms that it was computed from, to first order. Its
/// rounding error is a small multiple of epsilon times that size, however much has cancelled.
template <class T>
class Number {
 public:
  Number() = default;
  Number(T value, Size<T> size);
  Number(std::integral auto whole) : Number(exactly(static_cast<double>(whole))) {}

  /// A literal such as 0.99 means that decimal at every precision. One that has already been
  /// rounded, such as 1.0 / 3 or std::sqrt(2), is refused: write Scalar(1) / 3.
  Number(double literal);

  /// A value that is no result of cancellation.
  static Number of(T value);
  static Number exactly(double dyadic);
  static Number decimal(const std::string& digits);

  const T& value() const { return value_; }
  /// The size of the terms that it was computed from. Rounding has moved it by a few epsilons of
  /// this.
  Size<T> rounding_scale() const { return size_; }
  [[deprecated("use rounding_scale()")]] Size<T> size() const { return rounding_scale(); }
  Size<T> magnitude() const;
  bool is_finite() const;

  /// How far rounding may have moved the value.
  Size<T> allowance() const;

  Number operator-() const;
  Number& operator+=(const Number& other);
  Number& operator-=(const Number& other);
  Number& operator*=(const Number& other);
  Number& operator/=(const Number& other);

  friend Number operator+(Number a, const Number& b) { return std::move(a += b); }
  friend Number operator-(Number a, const Number& b) { return std::move(a -= b); }
  friend Number operator*(Number a, const Number& b) { return std::move(a *= b); }
  friend Number operator/(Number a, const Number& b) { return std::move(a /= b); }

  /// These compare the computed values, for control flow. A claim compares through its Check.
  friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a.order(b)); }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b) { return a.order(b); }

  /// a < b by so much that rounding cannot be the cause. Use it for hypotheses.
  friend bool clearly_less(const Number& a, const Number& b) { return (b - a).clearly_positive(); }

  friend Number square(const Number& a) { return a * a; }
  friend Number sqrt(const Number& a) { return a.root(); }
  friend Number log(const Number& a) { return a.logarithm(); }
  friend Number exp(const Number& a) { return a.exponential(); }
  friend Number pow(const Number& a, const Number& p) { return a.power(p); }
  friend Number abs(const Number& a) { return a < 0 ? -a : a; }
  friend Number sign(const Number& a) { return a < 0 ? -1 : a > 0 ? 1 : 0; }
  friend Number max(const Number& a, const Number& b) { return a.larger(b); }
  friend Number min(const Number& a, const Number& b) { return -(-a).larger(-b); }

 private:
  std::partial_ordering order(const Number& other) const;
  bool clearly_positive() const;
  Number root() const;
  Number logarithm() const;
  Number exponential() const;
  Number power(const Number& exponent) const;
  Number larger(const Number& other) const;

  T value_ = T();
  Size<T> size_ = 0;
};

/// An iteration number. It indexes sequences, and in a formula it is a Number, so that 2 / (k + 2)
/// and sqrt(k) are right at every precision.
template <class T>
class Count : public Number<T> {
 public:
  Count(std::integral auto index) : Number<T>(index), index_(static_cast<int>(index)) {}

  int index() const { return index_; }
  friend Count operator+(const Count& k, std::integral auto n) { return k.index_ + n; }
  friend Count operator-(const Count& k, std::integral auto n) { return k.index_ - n; }

 private:
  int index_;
};

/// Terms numbered from 0, such as the iterates of a run.
template <class X>
class Sequence {
 public:
  const X& operator[](int k) const { return terms_.at(k); }

  template <class T>
  const X& operator[](const Count<T>& k) const {
    return terms_.at(k.index());
  }

  void push_back(X term) { terms_.push_back(std::move(term)); }
  void reserve(int count) { terms_.reserve(count); }
  int size() const { return static_cast<int>(terms_.size()); }
  auto begin() const { return terms_.begin(); }
  auto end() const { return terms_.end(); }

 private:
  std::vector<X> terms_;
};

}  // namespace optcheck::properties
