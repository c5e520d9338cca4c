#pragma once

#include <functional>

#include "properties/kernel/notation.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::statement {

using kernel::Term;

/// The values of k and of the variables of sums.
using At = std::array<Term, thm::most_indices>;

/// No name of a theorem's starts with a question mark.
inline Term any_k() { return kernel::variable("?k", kernel::Sort::whole); }

/// It is true where the symbols stand for random points and for means, and false where they stand
/// for one outcome. See language/randomness.hpp.
inline Term of_means() { return kernel::variable("of.means", kernel::Sort::truth); }

/// A function, set, matrix or mirror map; or a term of a sequence of them.
struct Subject {
  Subject(int id, std::optional<Term> index = std::nullopt) : id(id), index(std::move(index)) {}

  int id;
  std::optional<Term> index;
};

/// A theorem's names and formulas as the kernel's symbols and terms. A function that may be +∞ is a
/// relation `dom.f`, and a real function `f` that may be as large as need be outside it.
///
/// Its members throw OutOfReach for what the kernel cannot say: a list, or an index that need not
/// be whole.
class Vocabulary {
 public:
  explicit Vocabulary(const thm::Theorem& theorem) : theorem_(theorem) {}

  const thm::Theorem& theorem() const { return theorem_; }

  Term term(const thm::Node& node, const At& at = {}) const;
  /// Over the range of the node, but up to this end. `body` is given the indices inside it.
  Term fold(kernel::Op op, const thm::Node& node, const At& at, const Term& end,
            const std::function<Term(const At&)>& body) const;
  static kernel::Op fold_of(thm::Node::Op op);

  /// A number, a point, or a term of a sequence. The index of anything else is ignored.
  Term element(int id, const Term& index = 0) const;
  Term minimiser() const;
  static Term gap(const Term& x);

  /// A symbol of properties/oracles/, of this subject. That of a sequence takes an index first.
  kernel::Symbol oracle(std::string_view role, int id, int choice = thm::common_choice) const;
  /// All of them, by their roles.
  kernel::Symbols oracles(int id, int choice) const;
  Term ask(std::string_view role, const Subject& subject, std::vector<Term> arguments,
           int choice = thm::common_choice) const;
  Subject subject_of(const thm::Node& call, const At& at) const;
  Term value(const Subject& function, const Term& x) const;
  /// The gradient, or the subgradient of this choice.
  Term slope(const Subject& function, const Term& x, int choice = thm::common_choice) const;
  Term has_subgradient(const Subject& function, const Term& x) const;
  /// In a set, where a function is finite, or where a mirror map has a gradient.
  Term is_in(const Subject& region, const Term& x) const;

  /// For all values of the fact's variables that are in their regions.
  Term quantified(const thm::Fact& fact, const Term& p) const;

  /// The common one, and those that `let`s make of a function's subgradient or a set's `lmo`.
  std::set<int> choices_of(int id) const;

 private:
  std::string name_of(int id) const;
  Term call(const thm::Node& node, std::vector<Term> arguments) const;

  const thm::Theorem& theorem_;
  mutable int folds_ = 0;  ///< Each has a variable of its own, so that none captures another's.
};

Term function_of_numbers(std::string_view name, std::vector<Term> arguments);

mpq_class decimal_value(const std::string& digits);
Term term_of(const mpq_class& fraction);

/// These leave out what is plainly true.
Term all_of(const std::vector<Term>& formulas);
Term provided(const Term& premise, const Term& conclusion);

}  // namespace optcheck::properties::detail::statement
