#pragma once

#include <gmpxx.h>

#include <memory>
#include <vector>

#include "properties/kernel/refusal.hpp"

namespace optcheck::properties::detail::kernel {

inline constexpr int most_variables = 64;

/// A polynomial with rational coefficients in the variables 0, 1, …, by FLINT.
class Polynomial {
 public:
  Polynomial(const mpq_class& constant = 0);
  static Polynomial variable(int number);

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  /// By a divisor.
  friend Polynomial operator/(const Polynomial& a, const Polynomial& b);
  friend Polynomial gcd(const Polynomial& a, const Polynomial& b);
  bool operator==(const Polynomial& other) const;
  /// Some total order.
  bool operator<(const Polynomial& other) const;

  bool is_zero() const;
  bool is_constant() const;
  /// Of a constant, its value.
  mpq_class leading_coefficient() const;
  /// The largest that occurs, or −1.
  int last_variable() const;
  int degree(int variable) const;
  /// Of its powers, from the 0th.
  std::vector<Polynomial> coefficients(int variable) const;

  struct Summand {
    mpq_class coefficient;
    std::vector<std::pair<int, int>> powers;
  };
  std::vector<Summand> terms() const;
  int length() const;

  struct Factors {
    mpq_class constant;
    std::vector<std::pair<Polynomial, int>> powers;  ///< Of irreducible polynomials.
  };
  Factors factors() const;

 private:
  struct Data;
  explicit Polynomial(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  static Polynomial made_by(const auto& write);

  std::shared_ptr<const Data> data_;
};

}  // namespace optcheck::properties::detail::kernel
