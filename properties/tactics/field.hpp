#pragma once

#include <span>

#include "properties/kernel/form.hpp"
#include "properties/kernel/term.hpp"

namespace optcheck::properties::detail::tactics {

using kernel::Exact;
using kernel::Form;
using kernel::OutOfReach;
using kernel::Polynomial;
using kernel::Term;
using kernel::Vec;

inline constexpr int most_polya_factors = 4;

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
  int source = -1;  ///< The number under which it was learnt.
};

/// Its bounds are in the variables before it.
struct Variable {
  std::string name;  ///< A formula of the theorem language.
  Term meaning{};
  std::vector<Bound> lower{};
  std::vector<Bound> upper{};
};

/// The real numbers that a derivation is about, with what is known of each. One whose square is
/// known is not negative.
class Field : public kernel::Ring {
 public:
  const std::vector<Variable>& variables() const { return variables_; }
  Exact add(Variable variable, std::optional<Polynomial> square = {});
  /// Takes in the variables that an Algebra has added to the ring.
  void catch_up(const std::vector<Term>& atoms);

  /// Takes in a true inequality a ≥ 0, if it bounds the last variable in it.
  void learn(const Exact& a, bool is_strict, int source = -1);

  /// Every sign that it takes, wherever it has a value; and perhaps others.
  Signs signs(const Exact& a) const;
  Signs signs(const Polynomial& p) const;

  /// With a from 0 to ∞, a variable is from + direction·a; or else (from + to·a)/(1 + a). These are
  /// the coefficients in a of a polynomial in it, times the power of 1 + a that keeps it one.
  std::vector<Exact> on_half_line(const std::vector<Polynomial>& coefficients, const Bound& from,
                                  const Bound* to, int direction) const;

  /// Of what is not negative, if it needs no new variable.
  std::optional<Exact> known_root(const Exact& a) const;
  /// The c with a = c·b, if there is one and its denominator is never 0.
  std::optional<Exact> ratio_of(const Form& a, const Form& b) const;

  /// In the meanings of the variables.
  Term term_of(const Exact& a) const;

 private:
  std::optional<Exact> rational_root(const Exact& a) const;
  Signs signs_of_irreducible(const Polynomial& p) const;
  Signs signs_with_root(const Polynomial& p, int root) const;
  Signs signs_between(const std::vector<Polynomial>& coefficients, const Bound& from,
                      const Bound* to, int direction) const;
  Signs signs_on_half_line(std::vector<Exact> coefficients, bool has_start, bool has_end) const;

  std::vector<Variable> variables_;
  mutable std::map<Polynomial, Signs> known_;
};

/// Remembers them, since the same few polynomials are asked about again and again.
Polynomial::Factors factors_of(const Polynomial& p);

/// A long one is halved, so that it does not nest deeply.
Term sum_of(std::span<const Term> terms, const Term& if_none);

/// (Σ cᵢaⁱ)·(p + qa).
std::vector<Exact> times_linear(const std::vector<Exact>& c, const Exact& p, const Exact& q);

}  // namespace optcheck::properties::detail::tactics
