#pragma once

#include <unordered_map>
#include <unordered_set>

#include "properties/kernel/form.hpp"
#include "properties/kernel/term.hpp"

namespace optcheck::properties::detail::kernel {

/// Multiplies terms out. Whatever it cannot take apart is an atom: an unknown number or vector,
/// which is the same as another only if they are written alike. So two terms of one normal form are
/// equal wherever all that it has been told is true.
class Algebra {
 public:
  explicit Algebra(Ring& ring) : ring_(ring) {}

  /// The term equals this value, and is to be replaced by it.
  void define(const Term& term, const Term& value) { values_.emplace(term, value); }
  void define_square(const Term& atom, const Term& square) { squares_.emplace(atom, square); }
  /// It is not 0. A quotient by anything else, but for a constant, is an atom.
  void allow_divisor(const Term& divisor) { divisors_.insert(divisor); }

  const Form& number(const Term& term);
  const Vec& point(const Term& term);

  /// Those of the ring's variables, and those of the unknown vectors.
  const std::vector<Term>& number_atoms() const { return number_atoms_; }
  const std::vector<Term>& point_atoms() const { return point_atoms_; }

 private:
  template <class V>
  const V& value(const Term& term, std::unordered_map<Term, V>& known);
  template <class V>
  std::optional<V> linear(const Term& term, std::unordered_map<Term, V>& known);
  std::optional<Form> nonlinear(const Term& term);
  /// Nothing if it has an inner product.
  std::optional<Exact> plain(const Term& term);
  std::optional<Exact> inverse(const Term& divisor);
  Form number_atom(const Term& term);

  Ring& ring_;
  std::unordered_map<Term, Term> values_;
  std::unordered_map<Term, Term> squares_;
  std::unordered_set<Term> divisors_;
  std::unordered_map<Term, Form> numbers_;
  std::unordered_map<Term, Vec> points_;
  std::vector<Term> number_atoms_;
  std::vector<Term> point_atoms_;
  int depth_ = 0;
};

/// Of a literal, or of the negative of one, that an exponent may be.
std::optional<int> small_whole(const Term& term);

}  // namespace optcheck::properties::detail::kernel
