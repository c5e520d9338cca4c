#pragma once

#include <map>
#include <optional>

#include "properties/kernel/polynomial.hpp"

namespace optcheck::properties::detail::kernel {

class Field;

/// A quotient of polynomials in the variables of a Field. The square of a root is always replaced
/// by its radicand.
class Exact {
 public:
  Exact(const mpq_class& constant = 0) : numerator_(constant), denominator_(1) {}
  Exact(int constant) : Exact(mpq_class(constant)) {}
  Exact(const Field* field, Polynomial numerator, Polynomial denominator = Polynomial(1));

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
  const Field* field_ = nullptr;
  Polynomial numerator_;
  Polynomial denominator_;
};

Exact power(const Exact& base, int exponent);

/// The signs that something may take.
struct Signs {
  bool negative = true;
  bool zero = true;
  bool positive = true;

  bool is_positive() const { return !negative && !zero; }
  bool is_strict() const { return !zero && !(negative && positive); }
};

struct Bound {
  Exact value;
  bool is_open = false;
};

/// Its bounds and its radicand are in the variables before it.
struct Variable {
  std::string name;  ///< A formula of the theorem language.
  std::vector<Bound> lower{};
  std::vector<Bound> upper{};
  std::optional<Polynomial> radicand{};  ///< If it is the square root of this.
};

/// The real numbers that a derivation is about, with what is known of each.
class Field {
 public:
  Field() = default;
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;

  const std::vector<Variable>& variables() const { return variables_; }
  Exact add(Variable variable);

  /// Takes in a true inequality a ≥ 0, if it bounds the last variable in it.
  void learn(const Exact& a, bool is_strict);

  /// Every sign that it takes, wherever it has a value; and perhaps others.
  Signs signs(const Exact& a) const;
  Signs signs(const Polynomial& p) const;

  /// Of what is not negative, if it needs no new variable.
  std::optional<Exact> known_root(const Exact& a) const;
  Exact root(const Exact& a);

  /// With no root to a power above 1.
  Polynomial reduced(Polynomial p) const;

 private:
  std::optional<Exact> rational_root(const Exact& a) const;
  Signs signs_of_irreducible(const Polynomial& p) const;
  Signs signs_with_root(const Polynomial& p, int root) const;
  Signs signs_between(const std::vector<Polynomial>& coefficients, const Bound& from,
                      const Bound* to, int direction) const;
  Signs signs_on_half_line(std::vector<Exact> coefficients, bool has_start, bool has_end) const;

  std::vector<Variable> variables_;
  std::vector<int> roots_;
  mutable std::map<Polynomial, Signs> known_;
};

}  // namespace optcheck::properties::detail::kernel
