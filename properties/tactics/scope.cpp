// What a scope knows, and how it looks that up.

#include "properties/tactics/scope.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

constexpr int longest_chain_of_clauses = 6;

}  // namespace

Context Context::with(Step fact) const {
  Context more = *this;
  more.facts.push_back(std::move(fact));
  return more;
}

Scope::Scope(Context context) : context_(std::move(context)) {
  kernel::require(--context_.theory->scopes_left >= 0, "its side conditions take too much work");
  // The range of k comes before whatever is said of a term at k.
  std::size_t ranges = 0;
  const auto is_range = [](const Term& p) {
    return p.is_inequality() && p[0].sort() == kernel::Sort::whole &&
           p[1].sort() == kernel::Sort::whole;
  };
  for (const Term& variable : context_.theory->first_met) {
    if (variable.sort() == kernel::Sort::whole) meet_all(variable);
  }
  for (; ranges < context_.facts.size() && is_range(context_.facts[ranges].formula()); ++ranges)
    know(context_.facts[ranges]);
  for (const Term& variable : context_.theory->first_met) meet_all(variable);
  describe(kernel::truth(), false);
  for (std::size_t i = ranges; i < context_.facts.size(); ++i) know(context_.facts[i]);
  for (const auto& [general, values] : context_.instances) {
    if (const Found fact = known(general)) know(specialise(*fact, values));
  }
}

void Scope::add(const Step& fact) {
  context_.facts.push_back(fact);
  know(fact);
}

void Scope::know(const Step& fact) {
  const Term& p = fact.formula();
  if (p.is(Op::both)) {
    for (const Term& part : p.operands()) know(by_logic(part, {fact}));
  } else if (p.is(Op::implies)) {
    if (const Found premise = attempt_quickly(p[0])) return know(applied(fact, *premise));
    clauses_.push_back(fact);
  } else if (p.is(Op::equal) && kernel::fits(p[0].sort(), kernel::Sort::number)) {
    know(by_logic(at_most(p[0], p[1]), {fact}));
    know(by_logic(at_most(p[1], p[0]), {fact}));
  } else if (p.is_inequality()) {
    know_comparison(fact);
  } else if (!p.is(Op::truth)) {
    know_literal(fact);
  }
}

void Scope::know_comparison(const Step& fact) {
  meet_all(fact.formula());
  const Comparison comparison{fact, number(room(fact.formula()))};
  comparisons_.push_back(comparison);
  if (!is_number(comparison.room)) return;
  const bool is_strict = fact.formula().is(Op::below);
  field_.learn(comparison.room.coefficient(kernel::one), is_strict,
               static_cast<int>(comparisons_.size()) - 1);
  if (is_strict) know_factors(comparison);
}

void Scope::know_literal(const Step& fact) {
  const Term& p = fact.formula();
  meet_all(p);
  if (known(p)) return;
  literals_.push_back(fact);
  if (p.is(Op::call)) describe(p, false);
  if (const Found parts = p.is_fold() ? unrolled(p) : std::nullopt)
    know(by_logic(parts->formula()[1], {fact, *parts}));
}

Found Scope::known(const Term& goal) {
  for (const Step& literal : Steps(literals_)) {
    const Term& p = literal.formula();
    if (p == goal) return literal;
    if ((p.is(Op::call) || p.is_fold()) && are_congruent(p, goal))
      return by_logic(goal, {literal, congruence(p, goal)});
    if (!p.is(Op::equal) || !goal.is(Op::equal) || p[0].sort() != kernel::Sort::point ||
        goal[0].sort() != kernel::Sort::point)
      continue;
    // u − v is 0, and so is any vector that multiplies out to it.
    for (const Term& zero : {p[0] - p[1], p[1] - p[0]}) {
      if (!are_equal(goal[0], goal[1] + zero, false)) continue;
      const Step same = algebra(equal(goal[0], goal[1] + zero));
      const Term cancelled = goal[1] + (p[0] - p[0]);  // NOLINT(misc-redundant-expression)
      return replace(goal, replace(equal(goal[0], cancelled), same, literal),
                     by_algebra(equal(cancelled, goal[1])));
    }
  }
  return std::nullopt;
}

/// One that leaves a constant over; or else a positive multiple of one.
Found Scope::known_comparison(const Term& goal) {
  const Form wanted = number(room(goal));
  const bool is_strict = goal.is(Op::below);
  for (const Comparison& comparison : comparisons_) {
    const Form left_over = wanted - comparison.room;
    const auto c =
        is_number(left_over) ? left_over.coefficient(kernel::one).constant() : std::nullopt;
    if (c && (*c > 0 || (*c == 0 && (!is_strict || comparison.step.formula().is(Op::below)))))
      return algebra(goal, {comparison.step});
  }
  for (std::size_t i = 0; i < comparisons_.size() && !is_in_a_hurry_; ++i) {
    const Step step = comparisons_[i].step;
    if (is_strict && !step.formula().is(Op::below)) continue;
    const std::optional<Exact> ratio = field_.ratio_of(wanted, comparisons_[i].room);
    if (!ratio || field_.signs(*ratio).negative) continue;
    if (const Found sign = by_signs({goal.op(), {0, field_.term_of(*ratio)}}))
      return algebra(goal, {multiply(*sign, step)});
  }
  return std::nullopt;
}

/// A guess, which may err toward yes.
bool Scope::may_give(const Term& formula, const Term& goal) {
  if (formula.is(Op::implies)) return may_give(formula[1], goal);
  if (formula.is(Op::both)) return may_give(formula[0], goal) || may_give(formula[1], goal);
  if (formula.is_fold() || formula.is(Op::either)) return !goal.is_inequality();
  if (formula.is(Op::for_all) || formula.is_variable()) return formula == goal;
  if (formula.is(Op::call))
    return goal.is(Op::call) && !goal.is_variable() && formula[0].sort() == goal[0].sort() &&
           are_equal(formula[0], goal[0], false);
  if (formula.is(Op::equal) && formula[0].sort() == kernel::Sort::point) return goal.is(Op::equal);
  if (!goal.is_inequality() || !(formula.is_inequality() || formula.is(Op::equal))) return false;
  const Form offered = number(formula[1] - formula[0]);
  const std::optional<Exact> ratio = field_.ratio_of(number(room(goal)), offered);
  return ratio && (ratio->constant() || !is_number(offered));
}

Found Scope::by_clauses(const Term& goal) {
  if (is_in_a_hurry_ || open_clauses_ == longest_chain_of_clauses) return std::nullopt;
  Steps tried;
  while (true) {
    const auto is_new = [&](const Step& clause) { return std::ranges::count(tried, clause) == 0; };
    const auto next = std::ranges::find_if(clauses_, is_new);
    if (next == clauses_.end()) return std::nullopt;
    const Step clause = tried.emplace_back(*next);
    if (!may_give(clause.formula(), goal) || clauses_.remove(clause) == 0) continue;
    ++open_clauses_;
    const Found premise = attempt(clause.formula()[0]);
    --open_clauses_;
    if (!premise) {
      clauses_.push_back(clause);
      continue;
    }
    know(applied(clause, *premise));
    if (Found found = goal.is_inequality() ? known_comparison(goal) : known(goal)) return found;
  }
}

Step Scope::algebra_with_norms(const Term& goal, Steps inequalities) {
  Form left_over = number(room(goal));
  for (const Step& inequality : inequalities)
    left_over = std::move(left_over) - number(room(inequality.formula()));
  for (std::size_t i = norms_.size(); i-- > 0;) {
    const Step squared = norms_[i];
    const int norm = plain(squared.formula()[0][0]).value().numerator().last_variable();
    const Exact rest = left_over.coefficient(kernel::one);
    if (rest.numerator().degree(norm) != 2 || rest.denominator().degree(norm) > 0) continue;
    const Exact c(&field_, rest.numerator().coefficients(norm)[2], rest.denominator());
    inequalities.push_back(multiple_of(squared, field_.term_of(c)));
    left_over = std::move(left_over) - number(room(inequalities.back().formula()));
  }
  return algebra(goal, std::move(inequalities));
}

}  // namespace optcheck::properties::detail::tactics
