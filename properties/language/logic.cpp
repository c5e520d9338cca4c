#include "properties/language/logic.hpp"

#include <fmt/format.h>

#include "properties/io/words.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/print.hpp"

namespace optcheck::properties::detail::thm {

namespace {

class FactReader {
 public:
  FactReader(const Line& line, Theorem& theorem, Resolver& resolver)
      : line_(line), theorem_(theorem), resolver_(resolver) {}
  FactReader(const FactReader&) = delete;
  FactReader& operator=(const FactReader&) = delete;
  ~FactReader() {
    resolver_.bound.clear();
    resolver_.bound_index.clear();
  }

  std::vector<Fact> facts;

  void read(const Term& term) {
    using enum Term::Kind;
    if (term.kind == for_all) return read_for_all(term);
    if (term.kind == compare) return read_chain(term);
    if (term.kind == of_class) {
      for (const Term& meaning : meaning_of_classes(term, line_, theorem_)) read(meaning);
    } else if (term.kind != member) {
      resolver_.resolve(term, Sort::unknown, "k");
      throw Mistake{term.place, "this asserts nothing; write A <= B, A >= B, A = B or p in C"};
    } else if (term.operands[1].is_call("subgrad")) {
      read_subgradient(term.operands[0], term.operands[1]);
    } else {
      Node point = resolver_.resolve(term.operands[0], Sort::point, "k");
      note({.kind = Fact::Kind::member,
            .left = std::move(point),
            .within = resolver_.region_named(term.operands[1]),
            .text = printed(term)});
    }
  }

 private:
  /// A point that it does not mention is left out, since no region is empty.
  void note(Fact fact) {
    std::erase(fact.text, '?');
    fact.range = range_;
    for (const int id : variables_) {
      const auto is_it = [&](const Node& part) {
        return part.op == Node::Op::bound_variable && part.target == id;
      };
      if (fact.left.any(is_it) || fact.right.any(is_it) ||
          theorem_.symbols[id].sort == Sort::number)
        fact.bound.push_back(id);
    }
    facts.push_back(std::move(fact));
  }

  void read_chain(const Term& term) {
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
        std::tie(fact.left, fact.right) = resolver_.resolve_alike(left, right, "k");
      } else {
        fact.left = resolver_.resolve(fact.is_reversed ? right : left, Sort::number, "k");
        fact.right = resolver_.resolve(fact.is_reversed ? left : right, Sort::number, "k");
      }
      note(std::move(fact));
    }
  }

  /// f(x) is finite, and f(x) + ⟨g, z − x⟩ ≤ f(z) for all z.
  void read_subgradient(const Term& g, const Term& set) {
    using enum Term::Kind;
    if (set.operands.size() != 2) throw Mistake{set.place, "it is written g in subgrad(f, x)"};
    const Term& f = set.operands[0];
    const Term& x = set.operands[1];
    if (f.kind != name && f.kind != element)
      throw Mistake{f.place, "the name of a function must stand here"};
    const Symbol function = theorem_.symbols[resolver_.symbol_named(f)];
    const auto at = [&](const Term& point) {
      return f.kind == element ? joined_by(term_value, f, point)
                               : Term{Term::Kind::call, f.text, {point}, f.place};
    };
    if (function.may_be_infinite() && f.kind == name)
      read(joined_by(member, x, call_of("dom", {f})));
    // A formula may be +∞ everywhere, and then every tangent would lie below it.
    if (may_be_improper(theorem_, f)) read(is_finite(at(x)));
    Term z{name, "?z", {}, set.place};
    while (resolver_.bound.contains(z.text) || theorem_.find(z.text.substr(1)) >= 0) z.text += 'z';
    const Term tangent =
        joined_by(Term::Kind::add, at(x), call_of("dot", {g, joined_by(subtract, z, x)}));
    read({for_all, "", {{compare, "<=", {tangent, at(z)}, g.place}, {list, "", {z}}}, g.place});
    Node asked = facts.back().left;
    if (!function.traits.is_convex || asked.op != Node::Op::add || facts.back().bound.size() != 1 ||
        asked.operands[0].op != Node::Op::value || asked.operands[1].op != Node::Op::dot)
      return;
    facts.back().tangent = {std::move(asked.operands[0]), std::move(asked.operands[1].operands[0])};
  }

  void read_for_all(const Term& term) {
    const std::vector<Term>& parts = term.operands;
    const std::map<std::string, int> outside = resolver_.bound;
    const std::size_t count = variables_.size();
    const bool had_range = !range_.empty();
    Term body = parts[0];
    for (const Term& variable : parts[1].operands) {
      if (variable.kind == Term::Kind::compare && parts.size() == 2) {
        bind_index(variable);
      } else {
        body = with_name_as(body, variable.text,
                            bind(variable, parts.size() > 2 ? &parts[2] : nullptr));
      }
    }
    read(body);
    resolver_.bound = outside;
    variables_.resize(count);
    if (had_range) return;
    range_.clear();
    resolver_.bound_index.clear();
  }

  void bind_index(const Term& range) {
    const std::vector<std::string_view> relations = split(range.text, ' ');
    if (relations.size() > 2 || !relations.back().starts_with('<') || !range_.empty())
      throw Mistake{range.place,
                    "a line has one more index, as in 'for all i < k' or 'for all 1 <= "
                    "i <= k'"};
    range_ = resolver_.resolve_range(range);
    resolver_.bound_index = range.operands.end()[-2].text;
  }

  /// Returns what stands for it in the assertion.
  Term bind(const Term& variable, const Term* region) {
    if (variable.kind != Term::Kind::name || variable.is_name("k"))
      throw Mistake{variable.place,
                    "it is written 'for all u, v', 'for all u in C' or 'for all t in "
                    "[0, 1]'; and the range of k 'for k >= 1'"};
    if (variables_.size() == most_bound_variables)
      throw Mistake{variable.place,
                    fmt::format("it is for all of more than the limit of {} variables",
                                most_bound_variables)};
    Symbol symbol{Symbol::Kind::bound, replaced(variable.text, "?", ""), variable.place,
                  Sort::point};
    if (region != nullptr && region->kind == Term::Kind::interval) {
      symbol.sort = Sort::number;
      symbol.limits = limits_in(region->operands, region->text, resolver_, "");
      for (const Limit& limit : symbol.limits) {
        if (limit.value.has_bound_variable())
          throw Mistake{limit.value.place, "this interval cannot depend on another variable"};
      }
    } else if (region != nullptr) {
      symbol.within = resolver_.region_named(*region);
    }
    // Each has fields of its own in a counterexample.
    const auto namesakes = std::ranges::count(theorem_.symbols, symbol.name, &Symbol::name);
    symbol.stored_as = fmt::format("any {}{}", symbol.name, std::string(namesakes, '\''));
    Term own{Term::Kind::name, '?' + symbol.name, {}, variable.place};
    variables_.push_back(resolver_.bound[own.text] = static_cast<int>(theorem_.symbols.size()));
    theorem_.symbols.push_back(std::move(symbol));
    return own;
  }

  const Line& line_;
  Theorem& theorem_;
  Resolver& resolver_;
  std::vector<int> variables_;
  std::vector<Node> range_;
};

}  // namespace

std::vector<Fact> facts_in(const Term& assertion, const Line& line, Theorem& theorem,
                           Resolver& resolver) {
  FactReader reader(line, theorem, resolver);
  reader.read(assertion);
  return std::move(reader.facts);
}

bool may_be_improper(const Theorem& theorem, const Term& function) {
  const int id = theorem.find(function.text);
  return id >= 0 && theorem.symbols[id].kind == Symbol::Kind::formula &&
         std::ranges::any_of(theorem.symbols, &Symbol::may_be_infinite);
}

Term is_finite(const Term& value) {
  const Term one{Term::Kind::number, "1", {}, value.place};
  return {Term::Kind::compare, "<", {value, joined_by(Term::Kind::add, value, one)}, value.place};
}

void declare_assumed_classes(Block& block) {
  std::vector<Line>& lines = block.lines;
  for (auto line = lines.begin(); line != lines.end();) {
    const Term& said = line->subject;
    const auto declaration = std::ranges::find_if(lines, [&](const Line& other) {
      return line->keyword == Keyword::assume && said.kind == Term::Kind::of_class &&
             !line->range &&
             (other.keyword == Keyword::function || other.keyword == Keyword::set) &&
             other.subject == said.operands[0];
    });
    // The terms of a finite sum have the classes that it is declared with, and no others.
    const auto has_its_terms = [&](const Line& noise) {
      return noise.keyword == Keyword::noise && !noise.terms.empty() &&
             noise.terms[0].mentions(said.operands[0].text);
    };
    if (declaration == lines.end() || std::ranges::any_of(lines, has_its_terms)) {
      ++line;
      continue;
    }
    for (const Term& trait : said.operands[1].operands) {
      if (std::ranges::count(declaration->terms, trait) == 0) declaration->terms.push_back(trait);
    }
    std::ranges::copy(line->classes, std::back_inserter(declaration->classes));
    line = lines.erase(line);
  }
}

std::vector<std::pair<Block, std::optional<Line>>> parts_of(const Theorem& theorem) {
  std::vector<std::pair<Block, std::optional<Line>>> parts;
  const auto is_show = [](const Line& line) { return line.keyword == Keyword::show; };
  Block rest = theorem.block;
  for (const Assertion& iff : theorem.assertions) {
    if (!iff.is_split) continue;
    std::erase(rest.lines, iff.line);
    for (const int supposed : {0, 1}) {
      Block& part = parts.emplace_back(theorem.block, std::nullopt).first;
      std::erase_if(part.lines, is_show);
      for (const int side : {supposed, 1 - supposed}) {
        Line& line = part.lines.emplace_back(iff.line);
        line.keyword = side == supposed ? Keyword::assume : Keyword::show;
        line.subject = iff.line.subject.operands[side];
        if (side == supposed) parts.back().second = line;
      }
    }
  }
  if (!parts.empty() && std::ranges::any_of(rest.lines, is_show))
    parts.emplace_back(std::move(rest), std::nullopt);
  return parts;
}

}  // namespace optcheck::properties::detail::thm
