#include "properties/statement/statement.hpp"

#include "properties/language/randomness.hpp"
#include "properties/statement/circles.hpp"
#include "properties/statement/conditions.hpp"
#include "properties/statement/givens.hpp"
#include "properties/statement/noise.hpp"
#include "properties/statement/recurrences.hpp"

namespace optcheck::properties::detail::statement {

namespace {

/// A term at each k ≥ 0 at which none of its indices is negative.
struct AtAnyK {
  Term term;
  std::vector<Term> variables{};
  std::vector<Term> ranges{};
};

/// The c of k + c.
std::optional<long> shift_of(const Term& index) {
  if (index == any_k()) return 0;
  const bool is_sum = index.is(kernel::Op::add) || index.is(kernel::Op::subtract);
  const auto c = is_sum && index[0] == any_k() ? small_whole(index[1]) : std::nullopt;
  return c ? std::optional<long>(index.is(kernel::Op::add) ? *c : -*c) : std::nullopt;
}

/// With a variable in the place of each whole term that has k, outside any sum.
Term with_variables(const Term& term, std::vector<Term>& variables, std::vector<Term>& indices) {
  if (!term.mentions(any_k()) || term.is_binder()) return term;
  if (term.sort() == kernel::Sort::whole) {
    indices.push_back(term);
    return variables.emplace_back(
        kernel::variable("?n" + std::to_string(variables.size()), kernel::Sort::whole));
  }
  std::vector<Term> parts;
  for (const Term& part : term.operands())
    parts.push_back(with_variables(part, variables, indices));
  return term.is(kernel::Op::call) ? Term(term.symbol(), parts) : Term(term.op(), parts);
}

/// Indices that move together get variables, at their own distances from the first, so that the
/// term is recognised at k + 1 too.
AtAnyK at_any_k(const Term& term) {
  std::vector<Term> variables;
  std::vector<Term> indices;
  const Term general = with_variables(term, variables, indices);
  const auto is_shift = [](const Term& index) { return shift_of(index).has_value(); };
  if (general.mentions(any_k()) || !std::ranges::all_of(indices, is_shift)) {
    AtAnyK as_it_is{term, {any_k()}, {at_most(0, any_k())}};
    for (const Term& index : indices) as_it_is.ranges.push_back(at_most(0, index));
    return as_it_is;
  }
  AtAnyK shifted{general, variables};
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const auto shift = static_cast<int>(shift_of(indices[i]).value());
    const auto apart = shift - static_cast<int>(shift_of(indices[0]).value());
    shifted.ranges.push_back(at_most(std::max(shift, 0), variables[i]));
    if (i > 0)
      shifted.ranges.push_back(
          equal(variables[i], apart == 0 ? variables[0] : variables[0] + apart));
  }
  return shifted;
}

/// Of a variable of a `for all`: what is supposed there would be of a number that is not known.
bool may_lack_value(const thm::Node& node) {
  using enum thm::Node::Op;
  if (node.op == divide) return node.operands[1].has_bound_variable();
  if (node.op == prox || node.op == mirror_step) return node.operands[0].has_bound_variable();
  return (node.op == thm::Node::Op::power || node.op == ln || node.op == thm::Node::Op::sqrt) &&
         node.has_bound_variable();
}

class LineWriter {
 public:
  LineWriter(const Vocabulary& words, const thm::Assertion& assertion)
      : words_(words),
        assertion_(assertion),
        conditions_(words, assertion.first_k, assertion.presumed),
        at_{assertion.is_at_last_k ? words.term(assertion.last_k.value()) : any_k()} {
    kernel::require(!assertion.is_split && !assertion.line.is_witness, "it is no single line");
    kernel::require(assertion.sense != thm::Sense::other,
                    "it is not linear in the means of values and inner products");
    for (const thm::Fact& fact : assertion.facts) add(fact);
    line_.relation = assertion.is_iff ? equal(line_.facts[0], line_.facts[1]) : all_of(line_.facts);
    const bool is_supposed = assertion.is_iff || assertion.is(thm::Keyword::assume);
    const auto needs_finite_value = [&](const thm::Fact& fact) {
      return conditions_.needs_finite_value(fact.left) ||
             conditions_.needs_finite_value(fact.right);
    };
    kernel::require(!is_supposed || (!conditions_.asks_more() &&
                                     std::ranges::none_of(assertion.facts, needs_finite_value)),
                    "it supposes something of a value that may be infinite");
  }

  /// It also says that its subgradients exist.
  Line assumed() && {
    const thm::Theorem& theorem = words_.theorem();
    const bool is_of_means = assertion_.sense == thm::Sense::in_mean;
    for (const thm::Fact& fact : assertion_.facts) {
      kernel::require(is_of_means || !shows_means(theorem) || passes_to_means(theorem, fact),
                      "it says nothing of means");
      kernel::require(!fact.left.any(may_lack_value) && !fact.right.any(may_lack_value),
                      "it may have no value at some of its points");
    }
    line_.formula =
        over_range(provided(is_of_means ? of_means() : kernel::truth(),
                            all_of({of_sides(&Conditions::has_subgradients), line_.relation})));
    return std::move(line_);
  }

  Line shown() && {
    line_.formula = over_range(line_.relation);
    line_.values = recurrences_go_on(words_, assertion_);
    line_.values.push_back(over_range(of_sides(&Conditions::has_value)));
    std::erase(line_.values, kernel::truth());
    if (assertion_.sense == thm::Sense::in_mean) line_.presumptions.push_back({{}, of_means()});
    for (const thm::Node& call : assertion_.presumed) presume(call);
    return std::move(line_);
  }

 private:
  void add(const thm::Fact& fact) {
    using enum thm::Fact::Kind;
    std::vector<Term>& halves = line_.halves.emplace_back();
    const Term left = words_.term(fact.left, at_);
    if (fact.kind == member) {
      halves = {words_.is_in(fact.within, left)};
    } else if (fact.left.sort == thm::Sort::point) {
      halves = {kernel::equal(left, words_.term(fact.right, at_))};
    } else {
      halves = {conditions_.comparison(fact.left, fact.right, fact.kind == below, at_)};
      if (fact.kind == equal)
        halves.push_back(conditions_.comparison(fact.right, fact.left, false, at_));
    }
    for (Term& half : halves) half = words_.quantified(fact, half);
    const bool is_plain_equation = halves.size() == 2 && halves[0].is_inequality();
    line_.facts.push_back(is_plain_equation ? kernel::equal(left, halves[0][1]) : all_of(halves));
  }

  Term of_sides(Term (Conditions::*condition)(const thm::Node&, const At&)) {
    std::vector<Term> all;
    for (const thm::Fact& fact : assertion_.facts) {
      all.push_back(words_.quantified(fact, (conditions_.*condition)(fact.left, at_)));
      if (fact.kind != thm::Fact::Kind::member)
        all.push_back(words_.quantified(fact, (conditions_.*condition)(fact.right, at_)));
    }
    return all_of(all);
  }

  Term over_range(const Term& p) const {
    if (!assertion_.has_k || assertion_.is_at_last_k || p.is(kernel::Op::truth)) return p;
    const Term k = any_k();
    return for_all(
        k,
        implies(at_most(assertion_.first_k, k),
                assertion_.last_k ? implies(at_most(k, words_.term(*assertion_.last_k)), p) : p));
  }

  void presume(const thm::Node& call) {
    const Term k = any_k();
    const AtAnyK asked = at_any_k(words_.term(call, {k, k, k}));
    const std::vector<Term>& parts = asked.term.operands();
    const Subject f{call.target, call.is_of_term ? std::optional(parts[0]) : std::nullopt};
    const auto add = [&](const Term& exists, const Term& answer) {
      line_.presumptions.push_back({asked.variables, provided(all_of(asked.ranges), exists),
                                    Hypothesis::Use::describes,
                                    asked.variables.empty() ? kernel::truth() : answer});
    };
    if (call.op == thm::Node::Op::line_search)
      return add(words_.ask("has_least", f, {parts.end() - 2, parts.end()}), asked.term);
    for (const int choice : words_.choices_of(call.target))
      add(words_.has_subgradient(f, parts.back()), words_.slope(f, parts.back(), choice));
  }

  const Vocabulary& words_;
  const thm::Assertion& assertion_;
  Conditions conditions_;
  At at_;
  Line line_;
};

Line assumed_line(const Vocabulary& words, const thm::Assertion& assertion) try {
  return LineWriter(words, assertion).assumed();
} catch (const kernel::OutOfReach&) {
  return {};
}

}  // namespace

Statement statement_of(const Vocabulary& words, const std::vector<Term>& wanted) {
  require_no_circle(words.theorem());
  Statement statement{declarations_of(words)};
  const auto show = [&](const Term& goal) {
    if (std::ranges::count(statement.shows, goal) == 0) statement.shows.push_back(goal);
  };
  for (const thm::Symbol& f : words.theorem().symbols) {
    const std::optional<thm::Node>& mu = f.traits.mu;
    if (!mu || mu->op == thm::Node::Op::literal) continue;
    show(statement.constants.emplace_back(at_most(0, words.term(*mu))));
  }
  for (const thm::Assertion& assertion : words.theorem().assertions) {
    if (assertion.is(thm::Keyword::assume)) {
      const Line& line = statement.lines.emplace_back(assumed_line(words, assertion));
      statement.givens.push_back(
          {{},
           line.formula,
           assertion.has_k ? Hypothesis::Use::on_request : Hypothesis::Use::describes});
      continue;
    }
    const Line& line = statement.lines.emplace_back(LineWriter(words, assertion).shown());
    for (const Term& goal : line.values) show(presuming(line, goal));
    show(presuming(line, line.formula));
  }
  for (const Term& p : wanted) {
    if (is_law_of_noise(words, p)) statement.givens.push_back(as_given(p));
  }
  return statement;
}

Term presuming(const Line& line, const Term& goal) {
  std::vector<Term> formulas;
  formulas.reserve(line.presumptions.size());
  for (const Hypothesis& presumption : line.presumptions) formulas.push_back(presumption.formula());
  return provided(all_of(formulas), goal);
}

void note_symbols(const Term& term, kernel::Symbols& symbols) {
  if (term.is(kernel::Op::call) && !kernel::functions_of_numbers().contains(term.symbol().name))
    symbols.try_emplace(term.symbol().name, term.symbol());
  for (const Term& part : term.operands()) note_symbols(part, symbols);
}

kernel::Claim claim_of(std::vector<Term> givens, std::vector<Term> shows) {
  kernel::Claim claim{{}, std::move(givens), std::move(shows)};
  for (const Term& given : claim.givens) note_symbols(given, claim.symbols);
  for (const Term& goal : claim.shows) note_symbols(goal, claim.symbols);
  return claim;
}

}  // namespace optcheck::properties::detail::statement
