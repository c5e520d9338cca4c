#include <fmt/format.h>

#include "properties/data/instance.hpp"
#include "properties/io/words.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/logic.hpp"
#include "properties/language/memberships.hpp"
#include "properties/language/print.hpp"
#include "properties/language/special_symbols.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int latest_first_k = 1000;

/// k >= 1, k <= N, 1 <= k < N or k = N.
void read_range_of_k(const Term& range, Resolver& resolver, Assertion& assertion) {
  const auto reject = [&] {
    throw Mistake{range.place, "it is written 'for k >= 1', 'for 1 <= k <= N' or 'at k = N'"};
  };
  if (range.kind != Term::Kind::compare) reject();
  std::size_t next = 0;
  for (const std::string_view relation : split(range.text, ' ')) {
    const Term& left = range.operands[next];
    const Term& right = range.operands[++next];
    if (left.is_name("k") == right.is_name("k")) reject();
    const Term& end = left.is_name("k") ? right : left;
    const bool is_strict = relation == "<" || relation == ">";
    if (relation == "=" || (relation[0] == '<') == left.is_name("k")) {
      if (end.is_name("inf") && relation != "=") continue;
      if (assertion.last_k || (relation == "=" && range.text != "=")) reject();
      assertion.is_at_last_k = relation == "=";
      const Term before{Term::Kind::subtract, "", {end, {Term::Kind::number, "1"}}, end.place};
      assertion.last_k = resolver.resolve_index(is_strict ? before : end);
      continue;
    }
    const auto first = end.kind == Term::Kind::number ? number_in<int>(end.text) : std::nullopt;
    if (!first || *first > latest_first_k) {
      throw Mistake{end.place,
                    fmt::format("the first k must be a whole number from 0 to {}", latest_first_k)};
    }
    assertion.first_k = *first + (is_strict ? 1 : 0);
  }
}

/// One comparison, or one point in a set.
bool is_plain_side(const std::vector<Fact>& facts) {
  return facts.size() == 1 && !facts[0].is_quantified();
}

Assertion read_assertion(const Line& line, Theorem& theorem, Resolver& resolver) {
  Assertion assertion{line, line.place.source->is_file ? line.place.line() : 0};
  assertion.is_iff = line.subject.kind == Term::Kind::iff;
  for (const Term& side : assertion.is_iff ? line.subject.operands : std::vector{line.subject}) {
    const std::vector<Fact> facts = facts_in(side, line, theorem, resolver);
    assertion.facts.insert(assertion.facts.end(), facts.begin(), facts.end());
    assertion.is_split |= assertion.is_iff && !is_plain_side(facts);
  }
  assertion.has_k =
      line.range || std::ranges::any_of(assertion.facts, [](const Fact& fact) {
        const auto has_k = [](const Node& node) { return node.uses_index(0); };
        return has_k(fact.left) || has_k(fact.right) || std::ranges::any_of(fact.range, has_k);
      });
  if (assertion.is_iff && (line.keyword == Keyword::assume || line.is_witness))
    throw Mistake{line.subject.place, "'iff' stands in a step or a show"};
  if (assertion.is_split && (line.keyword != Keyword::show || assertion.has_k))
    throw Mistake{line.subject.place,
                  "in a step, and in a line with k, 'iff' joins two single comparisons"};
  if (line.range) read_range_of_k(*line.range, resolver, assertion);
  return assertion;
}

/// The interval that the class of its function gives to a constant.
void make_number_of(Theorem& theorem, int id) {
  Symbol& symbol = theorem.symbols[id];
  const Class& traits = theorem.symbols[symbol.within].traits;
  const auto is_it = [&](const std::optional<Node>& node) { return Class::is_named(node, id); };
  symbol.kind = Symbol::Kind::number;
  symbol.limits.push_back({{.op = Node::Op::literal, .digits = "0"},
                           false,
                           is_it(traits.L) || is_it(traits.G) || is_it(traits.M)});
  if (is_it(traits.mu) && traits.L && !is_it(traits.L))
    symbol.limits.push_back({*traits.L, true, false});
}

/// `assume alpha <= 1/L` narrows the interval of alpha, so that its new end is tried too.
bool narrow(Theorem& theorem, const Node& number, const Limit& limit) {
  if (number.op != Node::Op::symbol || !number.operands.empty()) return false;
  Symbol& symbol = theorem.symbols[number.target];
  const bool is_constant = symbol.kind == Symbol::Kind::constant;
  if (!is_constant && symbol.kind != Symbol::Kind::number) return false;
  if (is_constant && theorem.symbols[symbol.within].traits.is_in_mirror_norm) return false;
  const std::set<int> needed = theorem.needs(limit.value);
  const auto may_need_it = [&](int id) {
    const Symbol& other = theorem.symbols[id];
    // A constant that is free takes its range from the others of its class.
    return id == number.target ||
           (other.kind == Symbol::Kind::constant && is_constant && other.within == symbol.within &&
            Class::is_named(theorem.symbols[other.within].traits.mu, id));
  };
  if (std::any_of(needed.begin(), needed.end(), may_need_it) ||
      theorem.depends_on_points(limit.value))
    return false;
  const bool says_positive = limit.value.digits == "0" && !limit.is_upper;
  if (is_constant && !says_positive) make_number_of(theorem, number.target);
  symbol.limits.push_back(limit);
  return true;
}

/// Returns whether it did.
bool narrow_numbers(Theorem& theorem, const Fact& fact) {
  if (fact.kind == Fact::Kind::member || fact.left.sort != Sort::number || fact.is_quantified())
    return false;
  const bool is_open = fact.kind == Fact::Kind::below;
  const bool is_equation = fact.kind == Fact::Kind::equal;
  if (narrow(theorem, fact.left, {fact.right, true, is_open}))
    return !is_equation || narrow(theorem, fact.left, {fact.right, false, false});
  return narrow(theorem, fact.right, {fact.left, false, is_open}) &&
         (!is_equation || narrow(theorem, fact.right, {fact.left, true, false}));
}

/// One instance must settle all of it.
void require_checkable_witness(const Theorem& theorem) {
  const auto is_witness = [](const Assertion& line) { return line.line.is_witness; };
  if (std::ranges::none_of(theorem.assertions, is_witness)) return;
  for (const Assertion& line : theorem.assertions) {
    if (line.line.is_by_construction) continue;
    if (!line.is(Keyword::assume) && !is_witness(line))
      throw Mistake{line.line.place, "a claim with an 'exists' has no 'show' and no 'step'"};
    const bool is_endless = line.has_k && (!line.last_k || !line.is_at_last_k) &&
                            !(line.last_k && theorem.horizon >= 0);
    if (is_endless ||
        std::ranges::any_of(line.facts, [](const Fact& fact) { return !fact.bound.empty(); }))
      throw Mistake{line.line.subject.place,
                    "one instance cannot show what is for all points or for every k; write 'at k = "
                    "5', 'for k <= N' or 'for all i < 5'"};
  }
}

}  // namespace

void read_assertions(Theorem& theorem, const std::vector<Trait>& traits, Resolver& resolver) {
  bool has_show = false;
  for (const Line& line : theorem.block.lines) {
    has_show = has_show || line.keyword == Keyword::show;
    if (line.is_assertion())
      resolver.attempt(
          [&] { theorem.assertions.push_back(read_assertion(line, theorem, resolver)); });
  }
  std::vector<Line> implied = hypotheses_of(traits, resolver);
  std::ranges::move(meanings_of_special_symbols(theorem), std::back_inserter(implied));
  for (const Line& line : implied)
    resolver.attempt(
        [&] { theorem.assertions.push_back(read_assertion(line, theorem, resolver)); });
  for (Assertion& assertion : theorem.assertions) {
    if (!assertion.is(Keyword::assume) || assertion.has_k) continue;
    assertion.is_in_limits = true;
    for (const Fact& fact : assertion.facts)
      assertion.is_in_limits &= narrow_numbers(theorem, fact);
  }
  resolver.attempt([&] { require_checkable_witness(theorem); });
  resolver.attempt([&] {
    if (!has_show && theorem.block.is_claim() && theorem.block.unread.empty())
      throw Mistake{theorem.block.head.place, "the claim states nothing; add a line 'show A <= B'"};
  });
}

}  // namespace optcheck::properties::detail::thm
