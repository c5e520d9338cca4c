// Each term that a scope meets is an atom, or is replaced: by its definition, or by an earlier one
// with equal operands.

#include <utility>

#include "properties/tactics/scope.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

using Use = statement::Hypothesis::Use;

constexpr int most_rounds_of_hindsight = 8;

bool is_arithmetic(const Term& term) {
  if (term.is(Op::power)) return small_whole(term[1]).has_value();
  return !term.is(Op::call) && !term.is_fold();
}

const Term* divisor_in(const Term& term) {
  if (term.is(Op::divide)) return &term[1];
  return term.is(Op::power) && small_whole(term[1]).value_or(0) < 0 ? &term[0] : nullptr;
}

/// The body of a fold is not among them.
std::size_t count_operands(const Term& term) { return term.is_fold() ? 2 : term.operands().size(); }

bool takes_index(const Term& term, std::size_t position) {
  return term.is_fold() ||
         (term.is(Op::call) && term.symbol().takes[position] == kernel::Sort::whole);
}

Term with_operand(const Term& term, std::size_t position, const Term& operand) {
  std::vector<Term> operands = term.operands();
  operands[position] = operand;
  if (term.is_fold()) return term.folded(term.op(), operands[0], operands[1]);
  return term.is(Op::call) ? Term(term.symbol(), operands) : Term(term.op(), operands);
}

Term conclusion_of(const Term& p) { return p.is(Op::implies) ? conclusion_of(p[1]) : p; }

}  // namespace

const Form& Scope::number(const Term& term) {
  meet(term);
  const Form& value = algebra_.number(term);
  field_.catch_up(algebra_.number_atoms());
  return value;
}

const Vec& Scope::point(const Term& term) {
  meet(term);
  const Vec& value = algebra_.point(term);
  field_.catch_up(algebra_.number_atoms());
  return value;
}

std::optional<Exact> Scope::plain(const Term& term) {
  const Form& value = number(term);
  return is_number(value) ? std::optional(value.coefficient(kernel::one)) : std::nullopt;
}

Exact Scope::index(const Term& term) {
  Exact value = indices_.number(term).coefficient(kernel::one);
  index_field_.catch_up(indices_.number_atoms());
  return value;
}

Term Scope::index_term(const Exact& index) const { return index_field_.term_of(index); }

/// It is a small number, or a few steps after k.
bool Scope::is_ahead(const Term& term) {
  const Exact value = index(term);
  mpq_class steps;
  for (const auto& [coefficient, powers] : value.numerator().terms()) {
    if (powers.empty()) steps = coefficient;
  }
  return (value.constant() || steps > 0) && steps <= most_unrolled;
}

void Scope::meet_all(const Term& formula) {
  if (formula.sort() == kernel::Sort::point) return static_cast<void>(point(formula));
  if (formula.sort() != kernel::Sort::truth) return static_cast<void>(number(formula));
  if (formula.is_binder()) return;
  for (const Term& part : formula.operands()) meet_all(part);
}

Found Scope::settle(const Term& condition, Found (Scope::*way)(const Term&)) {
  const auto foreseen = std::ranges::find(context_.foreseen, condition, &Step::formula);
  if (foreseen != context_.foreseen.end()) return *foreseen;
  Found found = (this->*way)(condition);
  if (!found) unsettled_.push_back(condition);
  return found;
}

std::optional<Context> Scope::with_hindsight() {
  Context better = context_;
  // Each round may bring new terms, with conditions of their own, for ever.
  if (++better.rounds_of_hindsight > most_rounds_of_hindsight) return std::nullopt;
  for (const Term& condition : std::exchange(unsettled_, {})) {
    if (const Found found = attempt(condition)) better.foreseen.push_back(*found);
  }
  return better.foreseen.size() > context_.foreseen.size() ? std::optional(better) : std::nullopt;
}

void Scope::meet(const Term& term) {
  if (met_.contains(term)) return;
  if (!is_arithmetic(term)) return meet_atom(term);
  for (const Term& operand : term.operands()) meet_all(operand);
  met_.insert(term);
  const Term* const divisor = divisor_in(term);
  if (divisor == nullptr || divisors_.contains(*divisor)) return;
  const std::optional<Exact> value = plain(*divisor);
  Found& is_not_zero = divisors_[*divisor];
  if (value && !value->is_zero() && !value->constant())
    is_not_zero = settle(negation(equal(*divisor, 0)), &Scope::attempt);
  if (is_not_zero) algebra_.allow_divisor(*divisor);
}

void Scope::meet_atom(const Term& atom) {
  const auto given = std::ranges::find(context_.definitions, atom,
                                       [](const Step& equation) { return equation.formula()[0]; });
  const bool is_opaque = std::ranges::count(context_.opaque, atom) > 0;
  if (!is_opaque && is_like_another(atom)) return;
  met_.insert(atom);
  if (is_opaque) {
    meet_all(atom);
    return describe(atom, false);
  }
  atoms_.push_back(atom);
  Found equation = given != context_.definitions.end() ? *given : definition_of(atom, false);
  if (!equation) equation = value_of_linear_map(atom);
  if (!equation) equation = value_of_function(atom);
  if (equation) adopt(*equation);
  describe(atom, false);
  if (!equation || given != context_.definitions.end()) describe_function(atom);
}

/// Meets its operands. Then it may have been met itself, or be congruent to an earlier atom.
bool Scope::is_like_another(const Term& atom) {
  Term usual = atom;
  for (std::size_t i = 0; i < count_operands(atom); ++i) {
    if (takes_index(atom, i)) {
      usual = with_operand(usual, i, index_term(index(atom[i])));
    } else {
      meet_all(atom[i]);
    }
  }
  if (usual != atom) meet(usual);
  for (const Step& equation : context_.definitions) {
    const Term& left = equation.formula()[0];
    if (left != atom && left.has_head_of(atom) && !left.mentions(atom) &&
        std::ranges::count(context_.definitions, atom,
                           [](const Step& other) { return other.formula()[0]; }) == 0)
      meet(left);
  }
  if (met_.contains(atom)) return true;
  for (std::size_t i = 0; i < atoms_.size(); ++i) {  // NOLINT(modernize-loop-convert): it may grow.
    const Term earlier = atoms_[i];
    if (!are_congruent(atom, earlier)) continue;
    met_.insert(atom);
    adopt(congruence(atom, earlier));
    describe(atom, true);
    return true;
  }
  return false;
}

bool Scope::are_equal(const Term& a, const Term& b, bool is_index) {
  if (a == b) return true;
  if (is_index) return index(a) == index(b);
  return a.sort() == kernel::Sort::point ? point(a) == point(b) : number(a) == number(b);
}

bool Scope::are_congruent(const Term& a, const Term& b) {
  if (!a.has_head_of(b) || (a.is_fold() && a[2] != b[2])) return false;
  for (std::size_t i = 0; i < count_operands(a); ++i) {
    if (!are_equal(a[i], b[i], takes_index(a, i))) return false;
  }
  return true;
}

/// a = b.
Step Scope::congruence(const Term& a, const Term& b) {
  Step so_far =
      a.sort() == kernel::Sort::truth ? by_logic(equal(a, a), {}) : by_algebra(equal(a, a));
  Term right = a;
  for (std::size_t i = 0; i < count_operands(a); ++i) {
    if (a[i] == b[i]) continue;
    const Term same = equal(a[i], b[i]);
    right = with_operand(right, i, b[i]);
    so_far = replace(equal(a, right), so_far, takes_index(a, i) ? by_algebra(same) : algebra(same));
  }
  return so_far;
}

/// A(Σ cᵢvᵢ) = Σ cᵢA(vᵢ), unless it is of one atom.
Found Scope::value_of_linear_map(const Term& image) {
  const auto map = std::ranges::find_if(context_.theory->linear_maps, [&](const Trigger& other) {
    return other.about.has_head_of(image);
  });
  if (map == context_.theory->linear_maps.end()) return std::nullopt;
  const std::size_t last = image.operands().size() - 1;
  const Vec vector = point(image[last]);
  if (vector.terms.size() == 1 && vector.terms.begin()->second == 1) return std::nullopt;
  const Step rule = specialise(map->fact, {image.operands().begin(), image.operands().end() - 1});
  const auto at = [&](const Term& a, const Term& u, const Term& v, int part) {
    const Step both = specialise(rule, {a, u, v});
    return by_logic(both.formula()[part], {both});
  };
  Step so_far = at(0, kernel::origin(), kernel::origin(), 1);
  for (const auto& [i, c] : vector.terms) {
    const Step next =
        at(field_.term_of(c), algebra_.point_atoms()[i], so_far.formula()[0][last], 0);
    so_far =
        replace(equal(next.formula()[0], next.formula()[1][0] + so_far.formula()[1]), next, so_far);
  }
  const Term sum = so_far.formula()[0];
  const Step same = replace(equal(sum, image), by_algebra(equal(sum, sum)),
                            algebra(equal(sum[last], image[last])));
  return replace(equal(image, so_far.formula()[1]), so_far, same);
}

void Scope::adopt(const Step& equation) {
  const Term& sides = equation.formula();
  equations_.emplace(sides[0], equation);
  algebra_.define(sides[0], sides[1]);
  meet_all(sides[1]);
}

void Scope::collect_premises(const Term& term, std::unordered_set<Term>& seen,
                             Steps& premises) const {
  if (!seen.insert(term).second) return;
  for (const auto* const known : {&equations_, &squares_}) {
    if (const auto found = known->find(term); found != known->end()) {
      premises.push_back(found->second);
      return collect_premises(found->second.formula()[1], seen, premises);
    }
  }
  if (!is_arithmetic(term)) return;
  for (const Term& operand : term.operands()) collect_premises(operand, seen, premises);
  const Term* const divisor = divisor_in(term);
  const auto found = divisor == nullptr ? divisors_.end() : divisors_.find(*divisor);
  if (found != divisors_.end() && found->second &&
      std::ranges::count(premises, *found->second) == 0)
    premises.push_back(*found->second);
}

Step Scope::algebra(const Term& goal, Steps inequalities) {
  if (inequalities.size() == 1 && inequalities[0].formula() == goal) return inequalities[0];
  std::vector<Term> formulas{goal};
  for (const Step& inequality : inequalities) formulas.push_back(inequality.formula());
  std::unordered_set<Term> seen;
  for (const Term& formula : formulas) {
    meet_all(formula);
    for (const Term& side : formula.operands()) collect_premises(side, seen, inequalities);
  }
  return by_algebra(goal, std::move(inequalities));
}

std::vector<const Trigger*> Scope::triggers_for(const Term& term) const {
  std::vector<const Trigger*> found;
  for (const auto* const triggers :
       {&std::as_const(context_.theory->triggers), &context_.triggers}) {
    for (const Trigger& trigger : *triggers) {
      if (trigger.about.has_head_of(term)) found.push_back(&trigger);
    }
  }
  return found;
}

/// The values of its variables. n + 1 is like any index.
std::optional<std::vector<Term>> Scope::match(const Trigger& trigger, const Term& term) {
  std::unordered_map<Term, Term> values;
  const auto is_variable = [&](const Term& t) {
    return std::ranges::count(trigger.variables, t) > 0;
  };
  const auto fits = [&](const auto& self, const Term& pattern, const Term& own) -> bool {
    if (is_variable(pattern))
      return own.is_closed() && kernel::fits(own.sort(), pattern.sort()) &&
             values.try_emplace(pattern, own).first->second == own;
    if (pattern.is(Op::add) && is_variable(pattern[0]) && pattern[1].is(Op::literal) &&
        own.sort() == kernel::Sort::whole && own.is_closed())
      return self(self, pattern[0], index_term(index(own - pattern[1])));
    return pattern.has_head_of(own) &&
           std::ranges::equal(pattern.operands(), own.operands(),
                              [&](const Term& a, const Term& b) { return self(self, a, b); });
  };
  if (!fits(fits, trigger.about, term) || values.size() != trigger.variables.size())
    return std::nullopt;
  std::vector<Term> in_order;
  in_order.reserve(values.size());
  for (const Term& variable : trigger.variables) in_order.push_back(values.at(variable));
  return in_order;
}

Found Scope::without_premises(Step fact) {
  while (fact.formula().is(Op::implies)) {
    const Found premise = settle(fact.formula()[0], &Scope::attempt_quickly);
    if (!premise) return std::nullopt;
    fact = applied(fact, *premise);
  }
  return fact;
}

Found Scope::definition_of(const Term& atom, bool at_any_index) {
  for (const Trigger* const trigger : triggers_for(atom)) {
    if (trigger->use == Use::describes ||
        (trigger->use == Use::recurs && !at_any_index && !is_ahead(atom[0])))
      continue;
    const auto values = match(*trigger, atom);
    if (!values) continue;
    const Step instance = specialise(trigger->fact, *values);
    const Term left = conclusion_of(instance.formula())[0];
    const bool is_its_own = left == atom || (left.has_head_of(atom) && takes_index(atom, 0) &&
                                             are_congruent(left, atom));
    if (const Found equation = is_its_own ? without_premises(instance) : std::nullopt)
      return replace(equal(atom, equation->formula()[1]), *equation, congruence(left, atom));
  }
  return std::nullopt;
}

/// Of a term that is congruent to an earlier one, only what depends on how it is written is new.
void Scope::describe(const Term& term, bool is_repeated) {
  Steps descriptions;
  Steps definitions;
  for (const Trigger* const trigger : triggers_for(term)) {
    const bool is_general = !term.is_variable() && trigger->about.operands() == trigger->variables;
    const auto values = is_repeated && is_general ? std::nullopt : match(*trigger, term);
    if (values && trigger->use != Use::recurs)
      (trigger->use == Use::describes ? descriptions : definitions)
          .push_back(specialise(trigger->fact, *values));
  }
  // A bound is learnt only of the variable that was met last.
  const auto meet_the_rest = [&](const auto& self, const Term& part) -> void {
    if (part.is_inequality() && part.mentions(term) &&
        !part[part[0] == term ? 1 : 0].mentions(term))
      meet_all(part[part[0] == term ? 1 : 0]);
    if (!part.is(Op::both) && !part.is(Op::implies)) return;
    for (const Term& operand : part.operands()) self(self, operand);
  };
  for (const Step& description : descriptions) meet_the_rest(meet_the_rest, description.formula());
  meet_all(term);

  for (const Step& definition : definitions) {
    const Term left = conclusion_of(definition.formula())[0];
    if (left.has_head_of(term) && (left == term || takes_index(term, 0))) continue;
    for (const Term& operand : left.operands()) meet_all(operand);
    const auto is_known = [&](const Term& earlier) { return are_congruent(left, earlier); };
    const Found equation = without_premises(definition);
    if (!equation || met_.contains(left) || std::ranges::any_of(std::vector(atoms_), is_known))
      continue;
    met_.insert(left);
    atoms_.push_back(left);
    adopt(*equation);
  }
  for (const Step& description : descriptions) know(description);
}

}  // namespace optcheck::properties::detail::tactics
