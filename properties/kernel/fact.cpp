// The rules, each under its statement. A conclusion has the assumptions of its premises.

#include "properties/kernel/fact.hpp"

#include <algorithm>

#include "properties/kernel/algebra.hpp"
#include "properties/kernel/notation.hpp"
#include "properties/kernel/tautology.hpp"

namespace optcheck::properties::detail::kernel {

namespace {

void require_free(const Term& variable, const Fact& fact) {
  require(variable.is_variable() &&
              std::ranges::none_of(fact.assumptions(),
                                   [&](const Term& p) { return p.mentions(variable); }),
          "something is assumed of the variable");
}

/// They are the same, but that one may have a where the other has b.
bool differ_only_by(const Term& p, const Term& q, const Term& a, const Term& b) {
  if (p == q || (p == a && q == b) || (p == b && q == a)) return true;
  return p.has_head_of(q) &&
         std::ranges::equal(p.operands(), q.operands(), [&](const Term& u, const Term& v) {
           return differ_only_by(u, v, a, b);
         });
}

void tell(Algebra& algebra, const Term& p) {
  if (p.is(Op::negation) && p[0].is(Op::equal) && p[0][1] == 0)
    return algebra.allow_divisor(p[0][0]);
  require(p.is(Op::equal) && p[0].sort() != Sort::truth, "algebra has no use for a premise");
  if (p[0].is(Op::power) && p[0][1] == 2) return algebra.define_square(p[0][0], p[1]);
  algebra.define(p[0], p[1]);
}

}  // namespace

Fact::Fact(Term formula, const std::vector<Fact>& premises) : formula_(std::move(formula)) {
  require(formula_.sort() == Sort::truth && formula_.is_closed(), "this is no formula");
  for (const Fact& premise : premises) {
    for (const Term& p : premise.assumptions_) {
      if (std::ranges::find(assumptions_, p) == assumptions_.end()) assumptions_.push_back(p);
    }
  }
}

/// p ⊢ p.
Fact Fact::assume(const Term& p) {
  Fact fact(p, {});
  fact.assumptions_ = {p};
  return fact;
}

/// From Γ, p ⊢ q follows Γ ⊢ p → q.
Fact Fact::discharge(const Term& p, const Fact& fact) {
  Fact implication(implies(p, fact.formula()), {fact});
  std::erase(implication.assumptions_, p);
  return implication;
}

/// From p → q and p follows q.
Fact Fact::apply(const Fact& implication, const Fact& premise) {
  const Term& p = implication.formula();
  require(p.is(Op::implies) && p[0] == premise.formula(), "the premise is not that of the rule");
  return {p[1], {implication, premise}};
}

/// From any formulas follows what their truth tables give.
Fact Fact::by_logic(const Term& goal, const std::vector<Fact>& premises) {
  Fact fact(goal, premises);
  std::vector<Term> formulas;
  formulas.reserve(premises.size());
  for (const Fact& premise : premises) formulas.push_back(premise.formula());
  require(follows_by_logic(goal, formulas), "it does not follow by logic");
  return fact;
}

/// From p(v) follows ∀v p(v), if nothing is assumed of v.
Fact Fact::generalise(const Term& variable, const Fact& fact) {
  require_free(variable, fact);
  return {for_all(variable, fact.formula()), {fact}};
}

/// From ∀v p(v) follows p(t), for any t of the sort of v.
Fact Fact::specialise(const Fact& general, const Term& value) {
  require(general.formula().is(Op::for_all), "the fact is not about all values");
  return {general.formula().body_at(value), {general}};
}

/// From p(a) and a = b follows p(b), and the other way.
Fact Fact::replace(const Term& goal, const Fact& fact, const Fact& equation) {
  const Term& sides = equation.formula();
  require(sides.is(Op::equal) && differ_only_by(goal, fact.formula(), sides[0], sides[1]),
          "the equation does not make the one into the other");
  return {goal, {fact, equation}};
}

/// a = b follows if the two multiply out to the same. From aᵢ ≤ bᵢ follows a ≤ b, if
/// (b − a) − Σ(bᵢ − aᵢ) multiplies out to a constant c ≥ 0; and a < b, if c > 0 or a premise is
/// strict. Any other premise says how to multiply out: t = u, t² = u, or not t = 0.
Fact Fact::by_algebra(const Term& goal, const std::vector<Fact>& premises) {
  Fact fact(goal, premises);
  Ring ring;
  Algebra algebra(ring);
  for (const Fact& premise : premises) {
    if (!premise.formula().is_inequality()) tell(algebra, premise.formula());
  }
  if (goal.is(Op::equal)) {
    const Term apart = goal[0] - goal[1];
    require(apart.sort() == Sort::point ? algebra.point(apart).terms.empty()
                                        : algebra.number(apart).terms.empty(),
            "its sides are not the same");
    return fact;
  }
  require(goal.is_inequality(), "algebra gives only equations and inequalities");
  Form left_over = algebra.number(room(goal));
  bool is_strict = false;
  for (const Fact& premise : premises) {
    if (!premise.formula().is_inequality()) continue;
    left_over = std::move(left_over) - algebra.number(room(premise.formula()));
    is_strict = is_strict || premise.formula().is(Op::below);
  }
  const std::optional<mpq_class> c = left_over.coefficient(one).constant();
  require(is_number(left_over) && c && *c >= 0, "the facts do not add up to it");
  require(goal.is(Op::at_most) || is_strict || *c > 0, "nothing is left over to make it strict");
  return fact;
}

/// 0 ≤ a·a, and 0 ≤ ⟨v, v⟩.
Fact Fact::square(const Term& term) {
  return {at_most(0, term.sort() == Sort::point ? dot(term, term) : term * term), {}};
}

/// From a ≤ b and c ≤ d follows 0 ≤ (b − a)(d − c). It is strict if both are.
Fact Fact::multiply(const Fact& first, const Fact& second) {
  const Term& p = first.formula();
  const Term& q = second.formula();
  require(p.is_inequality() && q.is_inequality(), "only inequalities are multiplied");
  const Op order = p.is(Op::below) && q.is(Op::below) ? Op::below : Op::at_most;
  return {{order, {0, room(p) * room(q)}}, {first, second}};
}

/// Each formula of laws.cpp.
Fact Fact::law(const Term& p) {
  require(std::ranges::find(laws(), p) != laws().end(), "there is no such law");
  return {p, {}};
}

/// From p(m) and m ≤ n → p(n) → p(n + 1) follows ∀n m ≤ n → p(n), for a whole m and n, if nothing
/// is assumed of n.
Fact Fact::induction(const Term& variable, const Fact& base, const Fact& step) {
  require_free(variable, step);
  require(step.formula().is(Op::implies) && step.formula()[0].is(Op::at_most) &&
              step.formula()[1].is(Op::implies),
          "this is no step of an induction");
  const Term& first = step.formula()[0][0];
  const Term& p = step.formula()[1][0];
  require(variable.sort() == Sort::whole && first.sort() == Sort::whole &&
              !first.mentions(variable) && base.formula() == p.with(variable, first) &&
              step.formula() ==
                  implies(at_most(first, variable), implies(p, p.with(variable, variable + 1))),
          "the base and the step are not of one induction");
  return {for_all(variable, implies(at_most(first, variable), p)), {base, step}};
}

/// A fold over m ≤ i < n is that up to n − 1, joined with its last term. With no terms, a sum is 0,
/// `every` is true and `some` is false. The least and the greatest of one term are that term. A sum
/// is n − m times its mean.
Fact Fact::unfold(const Term& fold) {
  require(fold.is_fold(), "this is no fold");
  const Term& m = fold[0];
  const Term& n = fold[1];
  if (fold.is(Op::mean))
    return {implies(at_most(m, n), equal(fold.folded(Op::sum, m, n), (n - m) * fold)), {}};
  const Term earlier = fold.folded(fold.op(), m, n - 1);
  const Term last = fold.body_at(n - 1);
  if (fold.is(Op::least) || fold.is(Op::greatest)) {
    const Symbol& extreme = functions_of_numbers().at(fold.is(Op::least) ? "min" : "max");
    return {both(implies(equal(n, m + 1), equal(fold, last)),
                 implies(below(m + 1, n), equal(fold, {extreme, {earlier, last}}))),
            {}};
  }
  const auto [join, empty] =
      fold.is(Op::every)  ? std::pair(Op::both, truth())
      : fold.is(Op::some) ? std::pair(Op::either, negation(truth()))
                          : std::pair(Op::add, fold.sort() == Sort::point ? origin() : Term(0));
  return {both(implies(at_most(n, m), equal(fold, empty)),
               implies(below(m, n), equal(fold, {join, {earlier, last}}))),
          {}};
}

}  // namespace optcheck::properties::detail::kernel
