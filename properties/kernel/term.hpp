#pragma once

#include <gmpxx.h>

#include <memory>
#include <vector>

#include "properties/kernel/refusal.hpp"

// The terms and formulas of first-order logic, about the real numbers and one real inner product
// space. Every operation is total: 1/0 and √−1 are numbers of which nothing is known. Only a term
// whose sorts fit can be made.

namespace optcheck::properties::detail::kernel {

/// A whole number is an integer, and may stand wherever a number may.
enum class Sort { truth, whole, number, point };

inline bool fits(Sort given, Sort wanted) {
  return given == wanted || (given == Sort::whole && wanted == Sort::number);
}

/// Any function or relation of these sorts. One that takes nothing is a variable.
struct Symbol {
  std::string name;
  std::vector<Sort> takes;
  Sort gives;

  bool operator==(const Symbol&) const = default;
};

// clang-format off
enum class Op {
  literal,  ///< 0, 1, 2, ….
  origin,   ///< The zero vector.
  call,     ///< Of a symbol.
  bound,    ///< The variable of the binder that is so many further out.
  add, subtract, negate, multiply, divide, power, dot,
  at_most, below, equal,
  truth, negation, both, either, implies,
  // The last operand of these is a body, in which they bind a variable.
  for_all,
  // Over the whole numbers with first ≤ i < end. The operands are first, end and the body.
  sum, mean, least, greatest, every, some,
};
// clang-format on

inline constexpr int deepest_term = 1500;
inline constexpr long largest_term = 200'000;

class Term {
 public:
  Term(int whole = 0) : Term(mpz_class(whole)) {}
  explicit Term(const mpz_class& whole);
  /// Of an operation that binds nothing.
  Term(Op op, std::vector<Term> operands);
  Term(const Symbol& symbol, std::vector<Term> arguments = {});
  /// Binds the variable in the last operand.
  Term(Op op, const Term& variable, std::vector<Term> operands);

  Op op() const;
  Sort sort() const;
  const std::vector<Term>& operands() const;
  const Term& operator[](std::size_t i) const { return operands().at(i); }
  /// Of a call. Of a binder it is the variable, whose name is no part of the term.
  const Symbol& symbol() const;
  /// Of a literal.
  const mpz_class& value() const;

  bool is(Op other) const { return op() == other; }
  bool is_variable() const { return is(Op::call) && operands().empty(); }
  bool is_binder() const { return op() >= Op::for_all; }
  bool is_fold() const { return op() >= Op::sum; }
  bool is_inequality() const { return is(Op::at_most) || is(Op::below); }
  /// It is not a piece of a body, cut off from its binder.
  bool is_closed() const;
  bool mentions(const Term& part) const;
  /// The same operation or symbol, whatever the operands.
  bool has_head_of(const Term& other) const;

  /// Of a binder.
  Term body_at(const Term& value) const;
  /// Of a fold: the same body, over another range or in another fold.
  Term folded(Op op, const Term& first, const Term& end) const;
  /// With `value` wherever `part` stands.
  Term with(const Term& part, const Term& value) const;

  bool operator==(const Term& other) const;
  std::size_t hash() const;

 private:
  struct Node;
  static Term made(Node node);
  /// `replacement` is asked for each part, with the number of binders that it is inside.
  Term rewritten(const auto& replacement, int binders = 0) const;
  explicit Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  std::shared_ptr<const Node> node_;
};

inline Term operator+(const Term& a, const Term& b) { return {Op::add, {a, b}}; }
inline Term operator-(const Term& a, const Term& b) { return {Op::subtract, {a, b}}; }
inline Term operator-(const Term& a) { return {Op::negate, {a}}; }
inline Term operator*(const Term& a, const Term& b) { return {Op::multiply, {a, b}}; }
inline Term operator/(const Term& a, const Term& b) { return {Op::divide, {a, b}}; }
inline Term power(const Term& a, const Term& b) { return {Op::power, {a, b}}; }
inline Term dot(const Term& u, const Term& v) { return {Op::dot, {u, v}}; }
inline Term origin() { return {Op::origin, {}}; }

inline Term at_most(const Term& a, const Term& b) { return {Op::at_most, {a, b}}; }
inline Term below(const Term& a, const Term& b) { return {Op::below, {a, b}}; }
/// Between formulas it is "if and only if".
inline Term equal(const Term& a, const Term& b) { return {Op::equal, {a, b}}; }
inline Term truth() { return {Op::truth, {}}; }
inline Term negation(const Term& p) { return {Op::negation, {p}}; }
inline Term both(const Term& p, const Term& q) { return {Op::both, {p, q}}; }
inline Term either(const Term& p, const Term& q) { return {Op::either, {p, q}}; }
inline Term implies(const Term& p, const Term& q) { return {Op::implies, {p, q}}; }
inline Term for_all(const Term& variable, const Term& p) { return {Op::for_all, variable, {p}}; }

inline Term variable(std::string name, Sort sort) { return Symbol{std::move(name), {}, sort}; }

/// b − a, of a ≤ b or a < b.
inline Term room(const Term& inequality) {
  return inequality[0] == 0 ? inequality[1] : inequality[1] - inequality[0];
}

}  // namespace optcheck::properties::detail::kernel

template <>
struct std::hash<optcheck::properties::detail::kernel::Term> {
  std::size_t operator()(const optcheck::properties::detail::kernel::Term& term) const {
    return term.hash();
  }
};
