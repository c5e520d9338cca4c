// A goal is taken apart by its form.

#include <utility>

#include "properties/io/words.hpp"
#include "properties/tactics/scope.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

constexpr int most_suppositions = 6;

}  // namespace

Step Scope::prove(const Term& goal) {
  if (const Found found = attempt(goal)) return *found;
  if (goal.is(Op::both)) prove(goal[attempt(goal[0]) ? 1 : 0]);
  throw OutOfReach{"it is not shown that " + shortened(printed(goal), 200)};
}

Found Scope::attempt(const Term& goal) {
  if (goal.is(Op::truth)) return by_logic(goal, {});
  if (goal.is(Op::both)) {
    const Found first = attempt(goal[0]);
    const Found second = first ? attempt(goal[1]) : std::nullopt;
    return second ? Found(by_logic(goal, {*first, *second})) : std::nullopt;
  }
  if (goal.is(Op::for_all)) {
    if (Found same = known(goal)) return same;
    const Term any = context_.theory->fresh_variable(goal.symbol().gives);
    const Found body = attempt(goal.body_at(any));
    return body ? Found(generalise(any, *body)) : std::nullopt;
  }
  if (goal.is(Op::implies)) return implication(goal);
  if (goal.is(Op::either)) return disjunction(goal);
  if (goal.is(Op::negation) && goal[0].is(Op::equal)) {
    // Signs first: a longer search might itself divide by what is not yet known to be a divisor.
    const Term sides = either(below(goal[0][1], goal[0][0]), below(goal[0][0], goal[0][1]));
    Found apart = by_signs(sides[0]);
    if (!apart) apart = by_signs(sides[1]);
    if (!apart) apart = attempt(sides);
    return apart ? Found(by_logic(goal, {*apart})) : std::nullopt;
  }
  meet_all(goal);
  if (goal.is_inequality()) return inequality(goal);
  return goal.is(Op::equal) ? equation(goal) : relation(goal);
}

/// With no clause, and no other scope.
Found Scope::attempt_quickly(const Term& goal) {
  const struct Hurry {
    bool& flag;
    bool before;
    ~Hurry() { flag = before; }
  } hurry{is_in_a_hurry_, std::exchange(is_in_a_hurry_, true)};
  return attempt(goal);
}

/// premise → goal.
Found Scope::attempt_assuming(const Term& premise, const Term& goal) {
  if (is_in_a_hurry_ || context_.depth == most_suppositions) return std::nullopt;
  Context inside = context_.with(assume(premise));
  ++inside.depth;
  const Found found = Scope(std::move(inside)).attempt(goal);
  return found ? Found(discharge(premise, *found)) : std::nullopt;
}

Found Scope::implication(const Term& goal) {
  const Term& premise = goal[0];
  if (const Found never = premise.is_inequality() ? by_signs(opposite(premise)) : std::nullopt)
    return by_logic(goal, {*never});
  if (const Found anyway = goal[1].is(Op::call) ? attempt_quickly(goal[1]) : std::nullopt)
    return discharge(premise, *anyway);
  const auto same = std::ranges::find(clauses_, goal, &Step::formula);
  return same != clauses_.end() ? *same : attempt_assuming(premise, goal[1]);
}

Found Scope::disjunction(const Term& goal) {
  for (const Term& part : goal.operands()) {
    if (const Found found = attempt(part)) return by_logic(goal, {*found});
  }
  if (goal[0].is_inequality()) return known(goal);
  for (const Step& literal : Steps(literals_)) {
    const Term& cases = literal.formula();
    if (cases == goal) return literal;
    if (!cases.is(Op::either) || cases[0].is(Op::equal) || attempt_quickly(cases[0]) ||
        attempt_quickly(cases[1]))
      continue;
    const Found first = attempt_assuming(cases[0], goal);
    if (const Found second = first ? attempt_assuming(cases[1], goal) : std::nullopt)
      return by_logic(goal, {literal, *first, *second});
  }
  return std::nullopt;
}

Found Scope::equation(const Term& goal) {
  if (goal[0].sort() == kernel::Sort::truth) return known(goal);
  if (are_equal(goal[0], goal[1], false)) return algebra(goal);
  if (goal[0].sort() == kernel::Sort::point) return relation(goal);
  const Found halves = attempt(both(at_most(goal[0], goal[1]), at_most(goal[1], goal[0])));
  return halves ? Found(by_logic(goal, {*halves})) : std::nullopt;
}

Found Scope::at_sight(const Term& inequality) {
  const Found found = by_signs(inequality);
  return found ? found : known_comparison(inequality);
}

Found Scope::inequality(const Term& goal) {
  if (Found found = at_sight(goal)) return found;
  if (Found found = by_clauses(goal)) return found;
  return goal[0] == 0 ? by_shape(goal) : std::nullopt;
}

/// 0 ≤ t or 0 < t, from the signs of the parts of t.
Found Scope::by_shape(const Term& goal) {
  const Term& t = goal[1];
  const auto sign_of = [&](const Term& part) { return attempt({goal.op(), {0, part}}); };
  const auto from = [&](const Found& step) {
    return step ? Found(algebra(goal, {*step})) : std::nullopt;
  };
  const bool is_square = ((t.is(Op::dot) || t.is(Op::multiply)) && t[0] == t[1]) ||
                         (t.is(Op::power) && t[1] == 2 && plain(t[0]));
  if (is_square) return goal.is(Op::at_most) ? from(square(t[0])) : std::nullopt;
  if (t.is(Op::add)) {
    for (const int i : {0, 1}) {
      const Found first = sign_of(t[i]);
      if (const Found second = first ? attempt(at_most(0, t[1 - i])) : std::nullopt)
        return algebra(goal, {*first, *second});
    }
  }
  if (t.is(Op::multiply) && (plain(t[0]) || plain(t[1]))) {
    const Found first = sign_of(t[0]);
    if (const Found second = first ? sign_of(t[1]) : std::nullopt)
      return from(multiply(*first, *second));
  }
  if (t.is(Op::divide) && plain(t[1])) {
    const Found below_it = attempt(below(0, t[1]));
    if (const Found above = below_it ? sign_of(t[0]) : std::nullopt)
      return divided(goal, *above, *below_it);
  }
  if (t.is(Op::negate) && t[0].is(Op::negate)) return from(sign_of(t[0][0]));
  if (Found found = sign_of_minimum(goal)) return found;
  if (const auto value = equations_.find(t); value != equations_.end())
    return from(sign_of(Term(value->second.formula()[1])));
  return t.is_fold() ? by_induction(goal, t) : std::nullopt;
}

/// A minimum is one of its terms, and at most each.
Found Scope::sign_of_minimum(const Term& goal) {
  const bool is_negated = goal[1].is(Op::negate);
  const Term& minimum = is_negated ? goal[1][0] : goal[1];
  if (!is_call_of(minimum, "min")) return std::nullopt;
  const Step rule = specialise(law("min(a, b) <= a"), minimum.operands());
  Steps cases{rule};
  for (const Term& term : minimum.operands()) {
    const Found sign = attempt({goal.op(), {0, is_negated ? -term : term}});
    if (sign && is_negated)
      return by_algebra(goal, {*sign, by_logic(at_most(minimum, term), {rule})});
    const Term is_it = equal(minimum, term);
    if (sign) cases.push_back(discharge(is_it, replace(goal, *sign, assume(is_it))));
  }
  return cases.size() == 3 ? Found(by_logic(goal, cases)) : std::nullopt;
}

Found Scope::relation(const Term& goal) {
  if (Found found = known(goal)) return found;
  if (Found found = by_clauses(goal)) return found;
  if (goal.is(Op::call)) return by_origin(goal);
  if (!goal.is_fold()) return std::nullopt;
  if (const Found parts = unrolled(goal)) {
    const Found found = attempt(parts->formula()[1]);
    return found ? Found(by_logic(goal, {*parts, *found})) : std::nullopt;
  }
  if (Found found = by_induction(goal, goal)) return found;
  const Found is_empty = goal.is(Op::every) ? by_signs(at_most(goal[1], goal[0])) : std::nullopt;
  return is_empty ? Found(by_logic(goal, {{"unfold", {}, {goal}}, *is_empty})) : std::nullopt;
}

/// A term of a recurrence is one of its starts, or else its rule has made it.
Found Scope::by_origin(const Term& goal) {
  if (is_in_a_hurry_ || context_.depth == most_suppositions || goal.is_variable() ||
      goal[0].sort() != kernel::Sort::point)
    return std::nullopt;
  const Vec subject = point(goal[0]);
  if (subject.terms.size() != 1 || !(subject.terms.begin()->second == 1)) return std::nullopt;
  const Term term = algebra_.point_atoms()[subject.terms.begin()->first];
  const std::vector<const Trigger*> rules = triggers_for(term);
  const auto starts = static_cast<int>(std::ranges::count_if(
      rules, [](const Trigger* rule) { return rule->use == statement::Hypothesis::Use::defines; }));
  if (starts == 0 || !term.is(Op::call) || term.symbol().takes != std::vector{kernel::Sort::whole})
    return std::nullopt;

  const Term about_term = goal.with(goal[0], term);
  int first = starts;
  while (first >= 0 && !by_signs(at_most(first, term[0]))) --first;
  if (first < 0) return std::nullopt;
  const auto in_case = [&](const Step& which) -> Found {
    if (which.formula().is(Op::equal)) {
      const Found start = attempt(about_term.with(term, {term.symbol(), {which.formula()[1]}}));
      return start ? Found(replace(about_term, *start, which)) : std::nullopt;
    }
    // What made it is not followed further back.
    Context later = context_.with(which);
    later.depth = most_suppositions;
    Scope scope(std::move(later));
    const Found rule = scope.definition_of(term, true);
    const Found made =
        rule ? scope.attempt(about_term.with(term, rule->formula()[1])) : std::nullopt;
    return made ? Found(replace(about_term, *made, *rule)) : std::nullopt;
  };
  const Found found =
      by_values(term[0], by_signs(at_most(first, term[0])).value(), first, starts, in_case);
  return found ? Found(replace(goal, *found, algebra(equal(goal[0], term)))) : std::nullopt;
}

Found by_values(const Term& e, const Step& from_first, int first, int end,
                const std::function<Found(const Step&)>& shown) {
  if (first >= end) return shown(from_first);
  const Term is_first = at_most(e, first);
  const Found at_first = shown(by_logic(equal(e, first), {from_first, assume(is_first)}));
  if (!at_first) return std::nullopt;
  const Step further =
      applied(specialise(law("m + 1 <= n"), {first, e}), assume(opposite(is_first)));
  const Found later =
      by_values(e, by_algebra(at_most(first + 1, e), {further}), first + 1, end, shown);
  return later ? Found(by_cases(is_first, *at_first, *later)) : std::nullopt;
}

}  // namespace optcheck::properties::detail::tactics
