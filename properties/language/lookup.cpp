// The part of Resolver that finds what a name stands for, and says what is lacking if it cannot.

#include <fmt/format.h>

#include "properties/io/spelling.hpp"
#include "properties/io/unicode.hpp"
#include "properties/io/words.hpp"
#include "properties/language/letters.hpp"
#include "properties/language/pieces.hpp"
#include "properties/language/resolver.hpp"
#include "properties/language/signatures.hpp"

namespace optcheck::properties::detail::thm {

namespace {

const char* kind_in_words(Symbol::Kind kind) {
  return kind == Symbol::Kind::function ? "a function"
         : kind == Symbol::Kind::set    ? "a set"
         : kind == Symbol::Kind::matrix ? "a matrix"
                                        : "a mirror map";
}

/// Where a name that the language knows comes from.
const char* provenance_of(const Term& term) {
  if (term.is_call("gap") || term.is_name("xstar"))
    return "a line such as 'minimise f + r' gives it";
  if (term.is_name("R")) return "it is norm(x[0] - xstar), so it needs 'minimise' and a sequence x";
  if (term.is_name("k"))
    return "it counts iterations, so the name on the left needs it too, as in 'let y[k] = …'";
  if (term.is_name("i")) return "it comes from a range, as in sum(i < k, …)";
  if (term.is_name("inf")) return "it can only end an interval";
  if (term.is_name("gap")) return "write gap(x[k])";
  if (term.is_name("N")) return "the line 'horizon N' gives it";
  if (term.is_name("L")) return "the class smooth(L) gives it";
  if (term.is_name("mu")) return "the class strongly_convex(mu) gives it";
  if (term.is_name("G")) return "the class lipschitz(G) gives it";
  if (term.is_name("D")) return "'set C: diameter(D)' gives it";
  if (term.is_name("T")) return "a point has no transpose; write dot(u, v)";
  if (term.is_call("k"))
    return "a product needs '*' before its bracket, and an equation has no number";
  if (term.is_name("e")) return "write exp(t) for its powers";
  if (term.is_name("infty") || term.is_name("infinity")) return "write inf";
  return nullptr;
}

/// The line, with the name at this place replaced.
std::string line_with(const Place& place, const std::string& name) {
  const std::string_view text = place.source->text;
  const std::size_t first = place.source->is_file ? text.rfind('\n', place.offset) + 1 : 0;
  const std::size_t last = std::min(text.find('\n', place.offset), text.size());
  const Pieces rest = pieces_of(place, last);
  const std::size_t end = rest.size() > 1 ? rest[1].origin : last;
  const std::string line = fmt::format("{}{}{}{}", text.substr(first, place.offset - first), name,
                                       rest.size() > 1 && rest[1].follows_blank ? " " : "",
                                       text.substr(end, last - end));
  return fmt::format("; write '{}'", trimmed(line));
}

/// "LR" as "L*R", if it is a run of names.
std::optional<std::string> as_product(std::string_view run, const std::vector<std::string>& names) {
  std::vector<std::optional<std::string>> products(run.size() + 1);
  products[0] = "";
  for (std::size_t i = 0; i < run.size(); ++i) {
    for (const std::string& name : names) {
      if (products[i] && !name.empty() && run.substr(i).starts_with(name))
        products[i + name.size()] = *products[i] + (i == 0 ? "" : "*") + name;
    }
  }
  return products.back();
}

/// After a '/' or a '√', all of its factors may be meant, or only the first.
std::string advice_on_product(const Place& place, const std::string& product) {
  const std::string_view before =
      trimmed(std::string_view(place.source->text).substr(0, place.offset));
  const std::string plain = line_with(place, product);
  if (!before.ends_with('/') && !before.ends_with("√"))
    return "; a product needs '*' between its factors" + plain;
  return fmt::format("; a product needs '*' between its factors{} or{}",
                     replaced(line_with(place, '(' + product + ')'), "; write", "; write either"),
                     plain.substr(std::string_view("; write").size()));
}

std::string advice_on(const Term& term, std::vector<std::string> names, const Theorem& theorem) {
  const std::string& typed = term.text;
  if (const int id = theorem.find(typed.substr(0, typed.rfind('_')));
      term.kind == Term::Kind::call && (id >= 0 || typed == "R"))
    return " that takes an argument; a product needs '*' before its bracket";
  if (signature_of(typed) != nullptr)
    return fmt::format("; it is written {}", signature_of(typed)->usage);
  if (term.kind == Term::Kind::name) names.insert(names.end(), {"k", "R"});
  const auto is_known = [&](const std::string& name) {
    return std::ranges::count(names, name) > 0;
  };
  if (const std::string latin = in_latin_lookalikes(typed);
      latin != typed && (is_known(latin) || latin == "gap")) {
    const auto differs = std::ranges::mismatch(typed, latin).in1;
    return fmt::format(", in which {} stands for a Latin letter{}",
                       character_name(std::string(differs, typed.end())),
                       line_with(term.place, latin));
  }
  if (const std::string f = typed.substr(0, typed.rfind("star"));
      typed.ends_with("star") && !theorem.objective.empty() && f != "x" && f.size() < 4) {
    std::string least;
    for (const int id : theorem.objective)
      least += (least.empty() ? "" : " + ") + theorem.symbols[id].name + "(xstar)";
    const int id = theorem.find(f);
    if (id >= 0 && theorem.symbols[id].kind == Symbol::Kind::function)
      return fmt::format(
          "; write {}(xstar) for its value at the minimiser, or {} for the least value", f, least);
    if (id < 0) return "; the least value is " + least;
  }
  for (const std::string& name : names) {
    if (edit_distance(typed, name) == 0 || name == replaced(typed, "_", "") ||
        replaced(name, "_", "") == typed)
      return fmt::format("; did you mean '{}'? Then{}", name,
                         line_with(term.place, name).substr(1));
  }
  if (const auto product =
          term.kind == Term::Kind::call ? std::nullopt : as_product(typed.substr(0, 60), names))
    return advice_on_product(term.place, *product);
  std::erase_if(names, [&](const std::string& name) {
    return 2 * edit_distance(typed.substr(0, 60), name) > std::max(typed.size(), name.size()) &&
           !(typed.size() > 3 && name.find(typed) != std::string::npos);
  });
  return names.empty() ? "; no line declares it" : did_you_mean(typed, names);
}

}  // namespace

void Resolver::reject_unknown(const Term& term) const {
  const std::set<std::string>& unread = theorem_.block.unread;
  const bool needs_objective = term.text == "gap" || term.text == "xstar" || term.text == "R";
  if (unread.contains(term.text) || unread.contains("about") ||
      (needs_objective && (unread.contains("minimise") || unread.contains("x"))))
    throw AlreadyReported();
  if (term.text == "gap" && theorem_.goal != Goal::minimum)
    throw Mistake{term.place, "there is no 'gap' here, since nothing is minimised"};
  if (const char* const provenance = provenance_of(term))
    throw Mistake{term.place, fmt::format("there is no '{}' here: {}", term.text, provenance)};

  const bool is_call = term.kind == Term::Kind::call;
  std::vector<std::string> names;
  for (const Symbol& symbol : theorem_.symbols) {
    if (symbol.kind == Symbol::Kind::bound) continue;
    if (!is_call || symbol.kind == Symbol::Kind::function) names.push_back(symbol.name);
  }
  for (const Signature& signature : signatures) {
    if (is_call && !signature.usage.empty()) names.emplace_back(signature.name);
  }
  throw Mistake{term.place,
                fmt::format("there is no '{:.60}'{}", term.text, advice_on(term, names, theorem_))};
}

int Resolver::symbol_named(const Term& term) const {
  const int id = theorem_.find(term.text);
  if (id < 0) reject_unknown(term);
  return id;
}

int Resolver::function_or_operator(const Term& term) const {
  const int id = term.kind == Term::Kind::name ? symbol_named(term) : -1;
  return id >= 0 && theorem_.symbols[id].traits.is_operator
             ? id
             : symbol_of_kind(term, Symbol::Kind::function);
}

int Resolver::symbol_of_kind(const Term& term, Symbol::Kind kind) const {
  if (term.kind == Term::Kind::name) {
    const int id = symbol_named(term);
    if (theorem_.symbols[id].traits.is_operator)
      throw Mistake{term.place, fmt::format("'{0}' is an operator, which has only {0}(x) and "
                                            "resolvent({0}, alpha, v)",
                                            term.text)};
    if (theorem_.symbols[id].kind == kind && theorem_.symbols[id].is_sequence)
      throw Mistake{term.place,
                    fmt::format("'{0}' is a sequence; did you mean {0}[k]?", term.text)};
    if (theorem_.symbols[id].kind == kind) return id;
  }
  throw Mistake{term.place, fmt::format("the name of {} must stand here", kind_in_words(kind))};
}

int Resolver::region_named(const Term& term) const {
  if (!term.is_call("dom") || term.operands.size() != 1) {
    const int id = theorem_.find(term.text);
    if (id >= 0 && theorem_.symbols[id].traits.is_operator)
      throw Mistake{term.place, fmt::format("'{0}' is an operator; y ∈ {0}(x) is written "
                                            "'x = resolvent({0}, 1, x + y)'",
                                            term.text)};
    if (id >= 0 && theorem_.symbols[id].kind == Symbol::Kind::function)
      throw Mistake{term.place,
                    fmt::format("'{0}' is a function; did you mean 'dom {0}'?", term.text)};
    return symbol_of_kind(term, Symbol::Kind::set);
  }
  const int id = symbol_named(term.operands[0]);
  return theorem_.symbols[id].kind == Symbol::Kind::mirror ? id
                                                           : function_or_operator(term.operands[0]);
}

int Resolver::oracle_for(Node::Op op, const Term& term) {
  using enum Node::Op;
  if (op == mirror_step || op == mirror_norm) return symbol_of_kind(term, Symbol::Kind::mirror);
  if (op == previous) {
    const int id = term.kind == Term::Kind::name ? symbol_named(term) : -1;
    if (id >= 0 && theorem_.symbols[id].count >= 0) return id;
    throw Mistake{term.place,
                  "the name of a noise that is a term(…) or a block(…) must stand here"};
  }
  const Symbol::Kind kind =
      op == image || op == adjoint ? Symbol::Kind::matrix : Symbol::Kind::function;
  if (term.kind == Term::Kind::element || kind == Symbol::Kind::matrix) {
    const int id = term.kind == Term::Kind::name ? symbol_of_kind(term, kind) : symbol_named(term);
    const Symbol& named = theorem_.symbols[id];
    if (named.kind != kind || named.is_sequence != (term.kind == Term::Kind::element) ||
        op == project || op == lmo)
      throw Mistake{
          term.place,
          op == value
              ? "this is no function; a product needs '*' before its bracket"
              : fmt::format("the name of {} must stand here",
                            kind_in_words(op == project || op == lmo ? Symbol::Kind::set : kind))};
    require_oracle(op, term, id);
    return id;
  }
  if (op == project || op == lmo) {
    const int id = symbol_of_kind(term, Symbol::Kind::set);
    if (op == project || theorem_.symbols[id].traits.D) return id;
    throw Mistake{term.place, fmt::format("a linear function may have no least value on {0}; "
                                          "declare 'set {0}: diameter(D)'",
                                          term.text)};
  }
  if (term.kind == Term::Kind::name && (op == gradient || op == bregman)) {
    if (const int id = symbol_named(term); theorem_.symbols[id].kind == Symbol::Kind::mirror)
      return id;
  }
  if (const int id = theorem_.find(term.text);
      op == prox && id >= 0 && theorem_.symbols[id].kind == Symbol::Kind::set) {
    throw Mistake{term.place,
                  fmt::format("'{0}' is a set; did you mean project({0}, …)?", term.text)};
  }

  const int id = symbol_of_kind(term, Symbol::Kind::function);
  require_oracle(op, term, id);
  return id;
}

int Resolver::subject_of_resolvent(const Term& term) {
  const int id = function_or_operator(term);
  const Class& traits = theorem_.symbols[id].traits;
  if (traits.is_operator && !traits.is_convex)
    throw Mistake{term.place,
                  fmt::format("'{}' may have no resolvent; declare it monotone", term.text)};
  require_oracle(Node::Op::prox, term, id);
  return id;
}

void Resolver::require_oracle(Node::Op op, const Term& term, int id) {
  using enum Node::Op;
  Class& traits = theorem_.symbols[id].traits;
  if (op == hessian && !traits.is_twice_differentiable) {
    throw Mistake{term.place, fmt::format("'{}' may have no Hessian; declare it quadratic, "
                                          "hessian_lipschitz(M) or twice_differentiable",
                                          term.text)};
  }
  if (op == line_search && traits.may_be_infinite()) {
    throw Mistake{term.place, fmt::format("'{}' may be infinite on the line; declare it smooth(L), "
                                          "differentiable or lipschitz(G)",
                                          term.text)};
  }
  if ((op == gradient || op == bregman) && !traits.is_differentiable) {
    throw Mistake{term.place, fmt::format("'{0}' may have no gradient; declare it smooth(L) or "
                                          "differentiable, or use subgrad({0}, …)",
                                          term.text)};
  }
  if ((op == subgradient || op == prox) && !traits.is_convex) {
    throw Mistake{term.place, fmt::format("'{}' may have no {}; declare it convex", term.text,
                                          op == prox ? "prox" : "subgradient")};
  }
  traits.needs_prox = traits.needs_prox || op == prox;
  traits.needs_subgradients = traits.needs_subgradients || op == subgradient;
  traits.needs_line_search = traits.needs_line_search || op == line_search;
}

}  // namespace optcheck::properties::detail::thm
