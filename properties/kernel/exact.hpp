#pragma once

#include <optional>

#include "properties/kernel/polynomial.hpp"

namespace optcheck::properties::detail::kernel {

class Exact;

/// Real numbers as variables. The square of one may be known, as a polynomial in those before it.
class Ring {
 public:
  Ring() = default;
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;

  int size() const { return static_cast<int>(squares_.size()); }
  Exact add_variable(std::optional<Polynomial> square = {});
  const std::optional<Polynomial>& square_of(int variable) const { return squares_.at(variable); }

  /// With each square that is known put in.
  Polynomial reduced(Polynomial p) const;

 private:
  std::vector<std::optional<Polynomial>> squares_;
};

/// A quotient of reduced polynomials, in lowest terms.
class Exact {
 public:
  Exact(const mpq_class& constant = 0) : numerator_(constant), denominator_(1) {}
  Exact(int constant) : Exact(mpq_class(constant)) {}
  Exact(const Ring* ring, Polynomial numerator, Polynomial denominator = Polynomial(1));

  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }
  bool is_zero() const { return numerator_.is_zero(); }
  std::optional<mpq_class> constant() const;

  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b) { return a + -b; }
  friend Exact operator*(const Exact& a, const Exact& b);
  /// The quotient has a value only where b is not 0. That is for the caller to know.
  friend Exact operator/(const Exact& a, const Exact& b);
  Exact operator-() const;
  bool operator==(const Exact& other) const { return (*this - other).is_zero(); }

 private:
  const Ring* ring_ = nullptr;
  Polynomial numerator_;
  Polynomial denominator_;
};

inline constexpr int highest_exponent = 1000;

/// A negative exponent divides.
Exact power(const Exact& base, int exponent);

}  // namespace optcheck::properties::detail::kernel
