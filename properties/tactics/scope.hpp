#pragma once

#include <list>
#include <set>

#include "properties/kernel/algebra.hpp"
#include "properties/statement/hypothesis.hpp"
#include "properties/tactics/field.hpp"
#include "properties/tactics/step.hpp"

namespace optcheck::properties::detail::tactics {

/// How far a recurrence or a fold is unrolled, from its start or from k.
inline constexpr int most_unrolled = 16;

/// A general fact, which is taken in wherever a term like `about` is met. The variables of that are
/// the fact's, in their order.
struct Trigger {
  statement::Hypothesis::Use use;
  Term about;
  std::vector<Term> variables;
  Step fact;
};

struct Theory;

/// All that a Scope starts from.
struct Context {
  std::shared_ptr<Theory> theory;
  Steps facts{};
  std::vector<Trigger> triggers{};  ///< Beside those of the theory.
  /// Formulas about all values that are among the facts, each with values to take it at.
  std::vector<std::pair<Term, std::vector<Term>>> instances{};
  Steps definitions{};         ///< Equations whose left side is to be replaced.
  std::vector<Term> opaque{};  ///< Atoms that are not looked into.
  Steps foreseen{};            ///< Side conditions, which would be shown only too late.
  int rounds_of_hindsight = 0;
  int depth = 0;

  Context with(Step fact) const;
};

/// What many scopes share.
struct Theory {
  /// The sign of a polynomial is found by eliminating the variable that was met last.
  std::vector<Term> first_met{};
  std::vector<Trigger> triggers{};
  /// Of each: ∀a u v. A(a·u + v) = a·A(u) + A(v) and A(0) = 0, after any index that A takes.
  std::vector<Trigger> linear_maps{};
  /// Formulas about all ends of a fold, and whether induction has given them.
  std::unordered_map<Term, Found> inductions{};
  int variables = 0;
  int scopes_left = 0;

  Term fresh_variable(kernel::Sort sort) {
    return kernel::variable("?t" + std::to_string(++variables), sort);
  }
};

/// Does the reasoning that a reader does unasked, by the kernel's rules: it writes definitions out,
/// sees that f(u) is f(v) if u − v multiplies out to 0, finds signs, and settles side conditions.
/// Its members throw OutOfReach at a limit.
class Scope {
 public:
  explicit Scope(Context context);

  const Context& context() const { return context_; }
  void add(const Step& fact);

  Found attempt(const Term& goal);
  /// Throws OutOfReach if that fails.
  Step prove(const Term& goal);
  /// The kernel's rule, with all that it must be told about these terms.
  Step algebra(const Term& goal, Steps inequalities = {});
  /// The same, where the square of a norm has been written for its inner product, or the reverse.
  Step algebra_with_norms(const Term& goal, Steps inequalities);

  /// A term is looked into when it is first met. If what was needed then can be shown by now, this
  /// is the context of a scope that will do better.
  std::optional<Context> with_hindsight();

  /// Takes in what the triggers say of its terms.
  void meet_all(const Term& formula);

 private:
  class SignProver;

  struct Comparison {
    Step step;
    Form room;
  };

  // In atoms.cpp: what each term is.
  const Form& number(const Term& term);
  const Vec& point(const Term& term);
  std::optional<Exact> plain(const Term& term);
  /// Its normal form as a·k + b, in which nothing is replaced.
  Exact index(const Term& term);
  Term index_term(const Exact& index) const;
  bool is_ahead(const Term& term);

  /// A condition on which it depends what a term is.
  Found settle(const Term& condition, Found (Scope::*way)(const Term&));
  void meet(const Term& term);
  void meet_atom(const Term& atom);
  bool is_like_another(const Term& atom);
  bool are_equal(const Term& a, const Term& b, bool is_index);
  /// They have one head, and operands that are equal.
  bool are_congruent(const Term& a, const Term& b);
  Step congruence(const Term& a, const Term& b);
  void adopt(const Step& equation);
  void collect_premises(const Term& term, std::unordered_set<Term>& seen, Steps& premises) const;

  std::vector<const Trigger*> triggers_for(const Term& term) const;
  std::optional<std::vector<Term>> match(const Trigger& trigger, const Term& term);
  /// What is left of it once its premises are shown.
  Found without_premises(Step fact);
  Found definition_of(const Term& atom, bool at_any_index);
  void describe(const Term& term, bool is_repeated);

  // In functions.cpp: roots, powers, extremes and folds.
  Found value_of_function(const Term& atom);
  Found value_of_linear_map(const Term& image);
  Found value_of_root(const Term& root);
  Found value_of_power(const Term& raised);
  Found value_of_minimum(const Term& minimum);
  Found value_of_mean(const Term& mean);
  Found unrolled(const Term& fold);
  bool depends_on_points(const Form& form) const;
  void describe_exponential(const Term& atom);
  void describe_function(const Term& atom);
  Found by_induction(const Term& goal, const Term& fold);

  // In scope.cpp: what is known.
  void know(const Step& fact);
  void know_comparison(const Step& fact);
  void know_literal(const Step& fact);
  Found known(const Term& goal);
  Found known_comparison(const Term& goal);
  bool may_give(const Term& formula, const Term& goal);
  Found by_clauses(const Term& goal);

  // In goals.cpp.
  Found attempt_quickly(const Term& goal);
  Found attempt_assuming(const Term& premise, const Term& goal);
  Found implication(const Term& goal);
  Found disjunction(const Term& goal);
  Found equation(const Term& goal);
  Found at_sight(const Term& inequality);
  Found inequality(const Term& goal);
  Found by_shape(const Term& goal);
  Found sign_of_minimum(const Term& goal);
  Found relation(const Term& goal);
  Found by_origin(const Term& goal);

  // In sign_proofs.cpp.
  /// 0 ≤ t or 0 < t, from that of t times what is positive.
  Step divided(const Term& goal, const Step& multiple, const Step& positive);
  Found by_signs(const Term& goal);
  void know_factors(const Comparison& positive);

  Context context_;
  Field field_;
  kernel::Algebra algebra_{field_};
  Field index_field_;
  kernel::Algebra indices_{index_field_};

  std::unordered_set<Term> met_;
  std::vector<Term> atoms_;                   ///< No two are congruent.
  std::unordered_map<Term, Step> equations_;  ///< By their left sides.
  std::unordered_map<Term, Step> squares_;    ///< Of the roots that the ring reduces.
  std::unordered_map<Term, Found> divisors_;
  std::vector<Term> unsettled_;
  Steps norms_;  ///< s² = a, of the other roots.

  std::vector<Comparison> comparisons_;  ///< A bound's source is its place here.
  Steps literals_;                       ///< Relations, negations, disjunctions and equal points.
  std::list<Step> clauses_;              ///< Implications whose premises are not shown yet.
  std::map<std::pair<Polynomial, bool>, Step> signs_;
  std::set<Polynomial> open_signs_;
  bool is_in_a_hurry_ = false;
  int open_clauses_ = 0;
};

bool is_call_of(const Term& term, std::string_view name);

/// Of the whole number e: `first` ≤ e is known, and the goal is shown at each e below `end` and
/// from there on. `shown` is given the step that says which, as e = n or as end ≤ e.
Found by_values(const Term& e, const Step& from_first, int first, int end,
                const std::function<Found(const Step&)>& shown);

}  // namespace optcheck::properties::detail::tactics
