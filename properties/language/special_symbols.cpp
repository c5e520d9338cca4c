#include "properties/language/special_symbols.hpp"

#include <fmt/format.h>

#include "properties/io/words.hpp"
#include "properties/language/classes.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/memberships.hpp"
#include "properties/language/parser.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_earlier_terms = 16;

/// The last argument of a matrix's norm, or of a noise.
const Term* number_in_brackets(const Line& line, const Term& trait) {
  const bool has_one = line.keyword == Keyword::matrix  ? trait.is_call("norm")
                       : line.keyword == Keyword::noise ? trait.kind == Term::Kind::call
                                                        : false;
  return has_one ? &trait.operands.back() : nullptr;
}

void read_matrix(const Line& line, Symbol& matrix, Resolver& resolver) {
  for (const Term& trait : line.terms) {
    if (trait.is_name("symmetric")) {
      matrix.traits.is_symmetric = true;
    } else if (trait.is_call("norm") && trait.operands.size() == 1 && !matrix.traits.M) {
      matrix.traits.M = resolver.resolve(trait.operands[0], Sort::number);
    } else {
      throw Mistake{trait.place, "a matrix can be given one norm(M), and be symmetric"};
    }
  }
}

void read_noise(const Line& line, Symbol& noise, Theorem& theorem, Resolver& resolver) {
  const Term& trait = line.terms[0];
  const bool is_term = trait.is_call("term") && trait.operands.size() == 2;
  const int count = trait.operands.empty() ? -1 : theorem.find(trait.operands.back().text);
  noise.traits.is_differentiable = noise.traits.is_convex = noise.kind == Symbol::Kind::function;
  if (line.terms.size() > 1 ||
      !(is_term || (trait.is_call("block") && trait.operands.size() == 1)) || count < 0 ||
      !theorem.symbols[count].is_whole)
    throw Mistake{trait.place,
                  "it is written 'noise e[k]', 'noise h[k]: term(f, n)' or 'noise P[k]: "
                  "block(n)', with a new name for n"};
  noise.count = count;
  noise.origin = is_term ? Symbol::Origin::term : Symbol::Origin::block;
  noise.traits.is_symmetric = !is_term;
  if (!is_term) return;
  noise.within = resolver.symbol_of_kind(trait.operands[0], Symbol::Kind::function);
  const Symbol& f = theorem.symbols[noise.within];
  const auto is_own = [](const Membership& one) { return !one.definition->is_built_in; };
  const auto is_rival = [&](const Symbol& other) {
    return &other != &noise && other.origin == Symbol::Origin::term && other.within == noise.within;
  };
  if (!f.traits.is_differentiable || f.traits.G || f.traits.is_in_mirror_norm ||
      std::ranges::any_of(f.memberships, is_own) || std::ranges::any_of(theorem.symbols, is_rival))
    throw Mistake{trait.place,
                  "a function has one noise of terms. It must be differentiable, and have "
                  "only built-in classes other than lipschitz, which its terms share"};
  noise.traits = f.traits;
  noise.memberships = f.memberships;
}

void read_origin(const Line& line, Symbol& function, Theorem& theorem, Resolver& resolver) {
  for (const Term& trait : line.terms) {
    const bool is_indicator = trait.is_call("indicator");
    if ((!is_indicator && !trait.is_call("conjugate")) || class_among(line.classes, trait))
      continue;
    if (line.terms.size() > 1 || trait.operands.size() > 1 || function.is_sequence)
      throw Mistake{trait.place,
                    "it is written 'function r: indicator(C)' or 'function h: "
                    "conjugate(f)', with no other class"};
    const int source = is_indicator ? resolver.symbol_of_kind(trait.operands[0], Symbol::Kind::set)
                                    : resolver.oracle_for(Node::Op::prox, trait.operands[0]);
    if (!is_indicator && &theorem.symbols[source] >= &function)
      throw Mistake{trait.place, "a function must be declared above its conjugate"};
    if (theorem.symbols[source].origin == Symbol::Origin::conjugate)
      throw Mistake{trait.place, "the conjugate of a conjugate is the function itself; write that"};
    function.origin = is_indicator ? Symbol::Origin::indicator : Symbol::Origin::conjugate;
    function.within = source;
  }
}

/// With $f for the function and $g for its source. The second line of a conjugate says that the
/// supremum is attained along the graph of ∂g, which the prox sweeps out.
std::vector<std::string> meaning_of(Symbol::Origin origin) {
  if (origin == Symbol::Origin::indicator)
    return {"u in dom $f for all u in $g", "u in $g for all u in dom $f",
            "$f(u) = 0 for all u in $g"};
  if (origin != Symbol::Origin::conjugate) return {};
  return {"dot(u, v) <= $g(u) + $f(v) for all u, v",
          "$g(prox($g, 1, u)) + $f(u - prox($g, 1, u)) <= dot(prox($g, 1, u), u - prox($g, 1, u)) "
          "for all u"};
}

/// The c of `let x[-c]`, or 0.
int steps_before_zero(const Line& line) {
  if (line.keyword != Keyword::let || line.subject.kind != Term::Kind::element) return 0;
  const Term& index = line.subject.operands[0];
  const int steps =
      index.kind == Term::Kind::negate ? number_in<int>(index.operands[0].text).value_or(0) : 0;
  return steps <= most_earlier_terms ? steps : 0;
}

}  // namespace

void declare_special_numbers(Theorem& theorem) {
  for (const Line& line : theorem.block.lines) {
    for (const Term& trait : line.terms) {
      const Term* const name = number_in_brackets(line, trait);
      if (name == nullptr || name->kind != Term::Kind::name || name->text == "k" ||
          name->text == "inf" || theorem.find(name->text) >= 0)
        continue;
      Symbol number{Symbol::Kind::number, name->text, name->place, Sort::number};
      number.is_whole = line.keyword == Keyword::noise;
      number.limits.push_back({{.op = Node::Op::literal, .digits = number.is_whole ? "1" : "0"},
                               false,
                               !number.is_whole});
      theorem.symbols.push_back(std::move(number));
    }
  }
}

void read_special_symbols(Theorem& theorem, Resolver& resolver) {
  for (const Line& line : theorem.block.lines) {
    const int id = line.terms.empty() ? -1 : theorem.find(line.subject.text);
    if (id < 0) continue;
    resolver.attempt([&] {
      Symbol& symbol = theorem.symbols[id];
      if (line.keyword == Keyword::matrix) read_matrix(line, symbol, resolver);
      if (line.keyword == Keyword::noise) read_noise(line, symbol, theorem, resolver);
      if (line.keyword == Keyword::function) read_origin(line, symbol, theorem, resolver);
    });
  }
}

std::vector<Line> meanings_of_special_symbols(const Theorem& theorem) {
  std::vector<Line> lines;
  for (const Symbol& f : theorem.symbols) {
    for (const std::string& meaning : meaning_of(f.origin)) {
      const std::string text = replaced(replaced(meaning, "$f", "F"), "$g", "G");
      const auto source = std::make_shared<SourceText>(SourceText{"", text, false});
      Line line = parse_line(Keyword::assume, {source, 0}, 0, text.size())[0];
      const Term marked = line.subject.rewritten([](const Term& part) {
        const bool is_variable = part.is_name("u") || part.is_name("v");
        return is_variable ? std::optional(Term{.text = '?' + part.text}) : std::nullopt;
      });
      line.subject = at_place(
          substituted(marked,
                      {{"F", {.text = f.name}}, {"G", {.text = theorem.symbols[f.within].name}}}),
          line.place = f.place);
      line.is_by_construction = true;
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

void require_special_symbols_fit(const Theorem& theorem) {
  for (const Symbol& symbol : theorem.symbols) {
    const auto asks_too_much = [](const Class& traits) {
      return traits.needs_prox || (traits.needs_line_search && !traits.is_convex);
    };
    if (symbol.origin == Symbol::Origin::term && symbol.within >= 0 &&
        (asks_too_much(symbol.traits) || asks_too_much(theorem.symbols[symbol.within].traits)))
      throw Mistake{symbol.place,
                    "a mean and its terms have no prox, and a line search only if they are convex"};
    if (symbol.traits.is_twice_differentiable && symbol.traits.is_in_mirror_norm)
      throw Mistake{symbol.place, "a function that is measured by a mirror map has no Hessian"};
  }
}

void declare_earlier_terms(Theorem& theorem, Resolver& resolver) {
  std::map<int, std::set<int>> starts;
  for (const Line& line : theorem.block.lines) {
    if (const int steps = steps_before_zero(line); steps > 0)
      starts[theorem.find(line.subject.text)].insert(steps);
  }
  for (const auto& [id, given] : starts) {
    int later = id;
    for (int steps = 1; steps <= *given.rbegin(); ++steps) {
      const Symbol& sequence = theorem.symbols[id];
      Symbol earlier{Symbol::Kind::definition, theorem.symbols[later].name, sequence.place,
                     sequence.sort, true};
      while (theorem.find(earlier.name) >= 0) earlier.name += "_before";
      earlier.starts = {{.sort = sequence.sort}};
      earlier.rule = {
          Node::Op::symbol, sequence.sort, {{.op = Node::Op::index, .target = 0}}, later, "",
          sequence.place};
      earlier.rule_offset = 1;
      resolver.attempt([&, &given = given] {
        if (!given.contains(steps))
          throw Mistake{sequence.place, fmt::format("the sequence has a gap; add 'let {}[-{}] = …'",
                                                    sequence.name, steps)};
      });
      theorem.symbols[id].earlier.push_back(later = static_cast<int>(theorem.symbols.size()));
      theorem.symbols.push_back(std::move(earlier));
    }
  }
}

Node with_earlier_start(const Theorem& theorem, Node term) {
  const std::vector<int>& earlier = theorem.symbols[term.target].earlier;
  const Node index = term.operands[0];
  if (earlier.empty() || (index.op != Node::Op::subtract && index.op != Node::Op::negate))
    return term;
  const int steps = number_in<int>(index.operands.back().digits).value_or(0);
  if (steps < 1 || steps > std::ssize(earlier)) return term;
  term.target = earlier[steps - 1];
  term.operands[0] = index.op == Node::Op::subtract ? index.operands[0]
                                                    : Node{.op = Node::Op::literal, .digits = "0"};
  return term;
}

Theorem with_terms(Theorem theorem, int count) {
  for (int id = 0, declared = static_cast<int>(theorem.symbols.size()); id < declared; ++id) {
    if (!theorem.symbols[id].is_sequence || theorem.symbols[id].kind > Symbol::Kind::matrix)
      continue;
    for (int index = 0; index < count; ++index) {
      Symbol term = theorem.symbols[id];
      term.name += term.is_noise ? fmt::format("_{}", index + 1) : fmt::format("[{}]", index);
      term.is_sequence = term.is_noise = term.is_random = false;
      term.terms.clear();
      term.sequence = id;
      theorem.symbols[id].terms.push_back(static_cast<int>(theorem.symbols.size()));
      theorem.symbols.push_back(std::move(term));
    }
  }
  return theorem;
}

}  // namespace optcheck::properties::detail::thm
