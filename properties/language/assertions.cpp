#include <fmt/format.h>

#include "properties/data/instance.hpp"
#include "properties/io/words.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/memberships.hpp"
#include "properties/language/print.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int latest_first_k = 1000;

void read_facts(const Term& term, Resolver& resolver, std::vector<Fact>& facts) {
  if (term.kind == Term::Kind::member) {
    Node point = resolver.resolve(term.operands[0], Sort::point, "k");
    facts.push_back({.kind = Fact::Kind::member,
                     .left = std::move(point),
                     .within = resolver.region_named(term.operands[1]),
                     .text = printed(term)});
    return;
  }
  if (term.kind != Term::Kind::compare) {
    resolver.resolve(term, Sort::unknown, "k");
    throw Mistake{term.place, "this asserts nothing; write A <= B, A >= B, A = B or p in C"};
  }
  std::size_t next = 0;
  for (const std::string_view relation : split(term.text, ' ')) {
    const Term& left = term.operands[next];
    const Term& right = term.operands[++next];
    Fact fact{relation == "="        ? Fact::Kind::equal
              : relation.size() == 1 ? Fact::Kind::below
                                     : Fact::Kind::at_most,
              {}};
    fact.text = fmt::format("{} {} {}", printed(left), relation, printed(right));
    fact.is_reversed = relation[0] == '>';
    if (fact.kind == Fact::Kind::equal) {
      std::tie(fact.left, fact.right) = resolver.resolve_alike(left, right, "k");
    } else {
      fact.left = resolver.resolve(fact.is_reversed ? right : left, Sort::number, "k");
      fact.right = resolver.resolve(fact.is_reversed ? left : right, Sort::number, "k");
    }
    facts.push_back(std::move(fact));
  }
}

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

Assertion read_assertion(const Line& line, Resolver& resolver) {
  Assertion assertion{line, line.place.source->is_file ? line.place.line() : 0};
  assertion.is_iff = line.subject.kind == Term::Kind::iff;
  if (assertion.is_iff) {
    for (const Term& side : line.subject.operands) read_facts(side, resolver, assertion.facts);
    if (assertion.facts.size() > 2 || line.keyword == Keyword::assume)
      throw Mistake{line.subject.place, "'iff' joins two single comparisons, in a step or a show"};
  } else {
    read_facts(line.subject, resolver, assertion.facts);
  }
  assertion.has_k =
      line.range ||
      std::any_of(assertion.facts.begin(), assertion.facts.end(), [](const Fact& fact) {
        return fact.left.uses_index(0) || fact.right.uses_index(0);
      });
  if (line.range) read_range_of_k(*line.range, resolver, assertion);
  return assertion;
}

/// The interval that the class of its function gives to a constant.
void make_number_of(Theorem& theorem, int id) {
  Symbol& symbol = theorem.symbols[id];
  const Class& traits = theorem.symbols[symbol.within].traits;
  const auto is_it = [&](const std::optional<Node>& node) { return Class::is_named(node, id); };
  symbol.kind = Symbol::Kind::number;
  symbol.limits.push_back(
      {{.op = Node::Op::literal, .digits = "0"}, false, is_it(traits.L) || is_it(traits.G)});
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
  if (fact.kind == Fact::Kind::member || fact.left.sort != Sort::number) return false;
  const bool is_open = fact.kind == Fact::Kind::below;
  const bool is_equation = fact.kind == Fact::Kind::equal;
  if (narrow(theorem, fact.left, {fact.right, true, is_open}))
    return !is_equation || narrow(theorem, fact.left, {fact.right, false, false});
  return narrow(theorem, fact.right, {fact.left, false, is_open}) &&
         (!is_equation || narrow(theorem, fact.right, {fact.left, true, false}));
}

}  // namespace

void read_assertions(Theorem& theorem, const std::vector<Trait>& traits, Resolver& resolver) {
  bool has_show = false;
  for (const Line& line : theorem.block.lines) {
    has_show = has_show || line.keyword == Keyword::show;
    if (line.is_assertion())
      resolver.attempt([&] { theorem.assertions.push_back(read_assertion(line, resolver)); });
  }
  for (const Line& line : hypotheses_of(traits, resolver))
    resolver.attempt([&] { theorem.assertions.push_back(read_assertion(line, resolver)); });
  for (Assertion& assertion : theorem.assertions) {
    if (!assertion.is(Keyword::assume) || assertion.has_k) continue;
    assertion.is_in_limits = true;
    for (const Fact& fact : assertion.facts)
      assertion.is_in_limits &= narrow_numbers(theorem, fact);
  }
  resolver.attempt([&] {
    if (!has_show && theorem.block.is_claim() && theorem.block.unread.empty())
      throw Mistake{theorem.block.head.place, "the claim states nothing; add a line 'show A <= B'"};
  });
}

}  // namespace optcheck::properties::detail::thm
