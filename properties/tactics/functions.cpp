// What the laws of arithmetic say of the roots, powers, extremes and folds that a scope meets.

#include "properties/tactics/scope.hpp"

namespace optcheck::properties::detail::tactics {

namespace {

using statement::function_of_numbers;

bool has_points(const Term& term) {
  return term.sort() == kernel::Sort::point || std::ranges::any_of(term.operands(), has_points);
}

/// a = c, from a = b and b = c.
Step chained(const Step& first, const Step& second) {
  return replace(equal(first.formula()[0], second.formula()[1]), first, second);
}

}  // namespace

bool is_call_of(const Term& term, std::string_view name) {
  return term.is(Op::call) && term.symbol().name == name;
}

Found Scope::value_of_function(const Term& atom) {
  if (atom.is(Op::power)) return value_of_power(atom);
  if (atom.is(Op::mean)) return value_of_mean(atom);
  if (atom.is_fold()) {
    if (Found equation = unrolled(atom); equation || atom.sort() != kernel::Sort::point)
      return equation;
    // A sum of no vectors is 0, which its mean does not have to say.
    return without_premises({"unfold", {}, {atom.folded(Op::mean, atom[0], atom[1])}});
  }
  if (is_call_of(atom, "sqrt")) return value_of_root(atom);
  if (is_call_of(atom, "min")) return value_of_minimum(atom);
  if (is_call_of(atom, "max")) return specialise(law("max(a, b) ="), atom.operands());
  if (is_call_of(atom, "abs")) return specialise(law("abs(a) ="), atom.operands());
  if (is_call_of(atom, "ln") && are_equal(atom[0], 1, false))
    return replace(equal(atom, 0), law("ln(1)"), algebra(equal(atom[0], 1)));
  if (is_call_of(atom, "exp") && are_equal(atom[0], 0, false))
    return replace(equal(atom, 1), law("exp(0)"), algebra(equal(atom[0], 0)));
  return std::nullopt;
}

/// It has an inner product, or a value of a function of points of which no bound is known.
bool Scope::depends_on_points(const Form& form) const {
  const Exact value = form.coefficient(kernel::one);
  for (int i = 0; i < field_.size(); ++i) {
    const Variable& variable = field_.variables()[i];
    if (value.numerator().degree(i) > 0 && has_points(variable.meaning) &&
        !is_call_of(variable.meaning, "sqrt") && variable.lower.empty())
      return true;
  }
  return !is_number(form);
}

Found Scope::value_of_root(const Term& root) {
  const Term& radicand = root[0];
  const auto is = [&](const Term& value) -> Found {
    const Found sign = attempt(at_most(0, value));
    if (!sign) return std::nullopt;
    return applied(applied(specialise(root_of_square(), {radicand, value}), *sign),
                   algebra(equal(radicand, value * value)));
  };
  const Form form = number(radicand);
  if (form.terms.empty()) return is(0);
  const Found is_real = settle(at_most(0, radicand), &Scope::attempt);
  if (!is_real) return std::nullopt;
  const Step both = applied(specialise(law("sqrt(a)^2"), {radicand}), *is_real);
  const Step squared = by_logic(both.formula()[1], {both});
  if (depends_on_points(form)) {
    norms_.push_back(squared);
    return std::nullopt;
  }
  const Exact a = form.coefficient(kernel::one);
  if (const std::optional<Exact> value = field_.known_root(a)) return is(field_.term_of(*value));
  // √(n/d) = √(nd)/|d|.
  if (const Exact d(&field_, a.denominator()); !d.constant())
    return is(function_of_numbers("sqrt", {field_.term_of(a * d * d)}) /
              field_.term_of(field_.signs(d).negative ? -d : d));
  squares_.emplace(root, squared);
  algebra_.define_square(root, radicand);
  return std::nullopt;
}

Found Scope::value_of_power(const Term& raised) {
  const Term& base = raised[0];
  const auto as = [&](const Term& exponent) { return congruence(raised, power(base, exponent)); };
  const std::optional<Exact> value = plain(raised[1]);
  if (const std::optional<mpq_class> c = value ? value->constant() : std::nullopt) {
    const Term above(c->get_num());
    if (c->get_den() > 2 || !small_whole(above)) return std::nullopt;
    if (c->get_den() == 1) return as(above);
    const Found rule = without_premises(specialise(law("a^(n/2)"), {base, above}));
    return rule ? Found(chained(as(above / 2), *rule)) : std::nullopt;
  }
  if (const Term& half = raised[1];
      half.is(Op::divide) && half[1] == 2 && half[0].sort() == kernel::Sort::whole)
    return without_premises(specialise(law("a^(n/2)"), {base, half[0]}));
  if (raised[1].sort() != kernel::Sort::whole) return std::nullopt;

  const auto by_law = [&](int part, const Term& m, const Term& n) -> Found {
    const Found rules = without_premises(specialise(law("a^(m + n)"), {base, m, n}));
    if (!rules) return std::nullopt;
    const Term& rule = rules->formula()[part];
    return chained(as(rule[0][1]), by_logic(rule, {*rules}));
  };
  const Exact exponent = index(raised[1]);
  const std::vector<Polynomial::Summand> terms = exponent.numerator().terms();
  if (terms.back().powers.empty())
    return by_law(0, index_term(exponent - terms.back().coefficient),
                  index_term(terms.back().coefficient));
  if (terms.size() == 1 && terms[0].coefficient != 1)
    return by_law(1, index_term(terms[0].coefficient), index_term(exponent / terms[0].coefficient));
  if (!are_equal(base, 1, false)) return std::nullopt;
  return by_logic(equal(raised, 1),
                  {specialise(law("a = 1 ->"), raised.operands()), algebra(equal(base, 1))});
}

Found Scope::value_of_minimum(const Term& minimum) {
  for (const int i : {0, 1}) {
    if (const Found is_less = settle(at_most(minimum[i], minimum[1 - i]), &Scope::at_sight))
      return applied(specialise(minimum_is(i), minimum.operands()), *is_less);
  }
  return std::nullopt;
}

Found Scope::value_of_mean(const Term& mean) {
  const Term sum = mean.folded(Op::sum, mean[0], mean[1]);
  if (mean.sort() == kernel::Sort::point && !unrolled(sum)) return std::nullopt;
  const Term count = mean[1] - mean[0];
  const Found has_terms = attempt(negation(equal(count, 0)));
  const Found rule = without_premises({"unfold", {}, {mean}});
  if (!has_terms || !rule || index(count).is_zero()) return std::nullopt;
  return by_algebra(equal(mean, sum / count), {*rule, *has_terms});
}

Found Scope::unrolled(const Term& fold) {
  if (!is_ahead(fold[1])) return std::nullopt;
  const Step rules("unfold", {}, {fold});
  for (const Term& rule : rules.formula().operands()) {
    // Its range is compared as it is written, whatever k is known to be.
    if (rule[0].is(Op::equal) && !are_equal(rule[0][0], rule[0][1], true)) continue;
    if (const Found premise = attempt_quickly(rule[0])) return by_logic(rule[1], {rules, *premise});
  }
  return std::nullopt;
}

/// By its tangents at 0 and at each exponent that has been met.
void Scope::describe_exponential(const Term& atom) {
  std::vector<Term> others;
  for (const Variable& variable : field_.variables()) {
    if (is_call_of(variable.meaning, "exp") && variable.meaning != atom)
      others.push_back(variable.meaning[0]);
  }
  know(specialise(law("0 < exp(a)"), {atom[0], 0}));
  know(specialise(law("0 < exp(a)"), {0, atom[0]}));
  for (const Term& other : others) {
    know(specialise(law("0 < exp(a)"), {atom[0], other}));
    know(specialise(law("0 < exp(a)"), {other, atom[0]}));
  }
}

void Scope::describe_function(const Term& atom) {
  if (atom.is(Op::power) && atom[1].sort() == kernel::Sort::whole)
    know(specialise(law("0 < a^n"), atom.operands()));
  if (is_call_of(atom, "min")) know(specialise(law("min(a, b) <= a"), atom.operands()));
  if (is_call_of(atom, "exp")) describe_exponential(atom);
  if (is_call_of(atom, "sqrt") && !squares_.contains(atom)) {
    const Step rule = specialise(law("sqrt(a)^2"), atom.operands());
    const Found is_real = attempt(rule.formula()[0]);
    know(is_real ? applied(rule, *is_real) : rule);
    if (const Found positive = known_comparison(below(0, atom[0])))
      know(applied(specialise(sign_of_root(), atom.operands()), *positive));
  }
  if (!atom.is_fold() || atom.sort() != kernel::Sort::number) return;
  for (const Op order : {Op::below, Op::at_most}) {
    if (const Found sign = by_induction({order, {0, atom}}, atom)) return know(*sign);
  }
}

/// On the end of the fold, from the theory alone. It may use what is known of every term.
Found Scope::by_induction(const Term& goal, const Term& fold) {
  Theory& theory = *context_.theory;
  const Term n = theory.fresh_variable(kernel::Sort::whole);
  std::vector<Term> premises;
  for (const Step& literal : literals_) {
    const Term& p = literal.formula();
    if (p.is(Op::every) && are_equal(p[0], fold[0], true) && are_equal(p[1], fold[1], true))
      premises.push_back(p.folded(Op::every, p[0], n));
  }
  const Term p = statement::provided(statement::all_of(premises),
                                     goal.with(fold, fold.folded(fold.op(), fold[0], n)));
  const bool may_be_empty = fold.is(Op::every) || (fold.is(Op::sum) && goal.is(Op::at_most));
  const Term first = index_term(index(fold[0]) + (may_be_empty ? 0 : 1));
  const Term range = at_most(first, n);

  const Term general = for_all(n, implies(range, p));
  if (theory.inductions.try_emplace(general).second) {
    const Context alone{.theory = context_.theory, .depth = 1};
    const Found step = Scope(alone.with(assume(range)).with(assume(p))).attempt(p.with(n, n + 1));
    const Found base = step ? Scope(alone).attempt(p.with(n, first)) : std::nullopt;
    if (base)
      theory.inductions[general] =
          Step("induction", {*base, discharge(range, discharge(p, *step))}, {n});
  }
  const Found& lemma = theory.inductions[general];
  return lemma ? without_premises(specialise(*lemma, {fold[1]})) : std::nullopt;
}

}  // namespace optcheck::properties::detail::tactics
