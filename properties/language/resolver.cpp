#include "properties/language/resolver.hpp"

#include <fmt/format.h>

#include "properties/io/words.hpp"
#include "properties/language/expansion.hpp"
#include "properties/language/print.hpp"
#include "properties/language/signatures.hpp"
#include "properties/language/special_symbols.hpp"

namespace optcheck::properties::detail::thm {

namespace {

using Op = Node::Op;

std::string excerpt(const Term& term) {
  return '\'' + shortened(replaced(printed(term), "?", ""), 40) + '\'';
}

Node whole_number(int value, const Place& place) {
  return {.op = Op::literal, .digits = std::to_string(value), .place = place};
}

Node one_more(Node node) {
  const Place place = node.place;
  return {.op = Op::add, .operands = {std::move(node), whole_number(1, place)}, .place = place};
}

/// Makes the node one of the wanted sort, if it is or can be.
bool fits(Node& node, Sort wanted) {
  if (wanted == Sort::unknown || node.sort == wanted) return true;
  const bool is_zero = node.is_literal_zero();
  if (node.op != Op::mistake && !is_zero) return false;
  if (is_zero) node.op = Op::zero;
  node.sort = wanted;
  return true;
}

bool is_whole(const Theorem& theorem, const Node& node) {
  switch (node.op) {
    case Op::mistake:
    case Op::previous:
    case Op::index: return true;
    case Op::literal: return number_in<int>(node.digits).has_value();
    case Op::symbol: return node.target == theorem.horizon;
    case Op::add:
    case Op::subtract:
    case Op::multiply:
    case Op::negate:
      return std::all_of(node.operands.begin(), node.operands.end(),
                         [&](const Node& operand) { return is_whole(theorem, operand); });
    default: return false;
  }
}

}  // namespace

void Resolver::start(const std::string& index) {
  indices_ = {index};
  if (!bound_index.empty()) indices_.push_back(bound_index);
}

Node Resolver::resolve(const Term& term, Sort wanted, const std::string& index) {
  start(index);
  Term plain;
  if (attempt([&] { plain = expanded(theorem_, term); })) return part(plain, wanted);
  return {.sort = wanted, .place = term.place};
}

std::vector<Node> Resolver::resolve_range(const Term& range) {
  start("k");
  return ends_of(range);
}

Node Resolver::resolve_index(const Term& term, const std::string& index) {
  indices_ = {index};
  return whole_part(term);
}

std::pair<Node, Node> Resolver::resolve_alike(const Term& left, const Term& right,
                                              const std::string& index) {
  Node a = resolve(left, Sort::unknown, index);
  Node b = resolve(right, Sort::unknown, index);
  if (a.sort == Sort::unknown && b.sort == Sort::unknown) a.sort = Sort::number;
  const Sort sort = std::max(a.sort, b.sort);
  if (fits(a, sort) && fits(b, sort)) return {std::move(a), std::move(b)};
  const Term& point = a.sort == Sort::point ? left : right;
  throw Mistake{point.place, fmt::format("{} is a point, and the other side is a number; did you "
                                         "mean its norm(…)?",
                                         excerpt(point))};
}

Node Resolver::part(const Term& term, Sort wanted) {
  Node node;
  const std::size_t open_indices = indices_.size();
  const bool is_sound = attempt([&] {
    node = node_for(term);
    node.place = term.place;
    if (fits(node, wanted)) return;
    throw Mistake{term.place,
                  wanted == Sort::point
                      ? fmt::format("{} is a number, but a point must stand here", excerpt(term))
                      : fmt::format("{} is a point, but a number must stand here; did you mean "
                                    "its norm(…), or a dot(…, …)?",
                                    excerpt(term))};
  });
  indices_.resize(open_indices);
  return is_sound ? node : Node{.sort = wanted, .place = term.place};
}

Node Resolver::whole_part(const Term& term) {
  Node node = part(term, Sort::number);
  if (is_whole(theorem_, node)) return node;
  mistakes_.add({term.place,
                 "an index must be a whole number, made of k, the horizon and the "
                 "variables of sums with + - and *"});
  return {};
}

Node Resolver::node_for(const Term& term) {
  using enum Term::Kind;
  switch (term.kind) {
    case number:
      if (term.text == "?")
        throw Mistake{term.place,
                      "a ? asks 'optcheck prove' for a constant, and stands only in a claim's own "
                      "'show' and 'step' lines"};
      return {.op = Op::literal, .digits = term.text};
    case name:
    case element: return named(term);
    case call: return term.is_fold() ? fold(term) : this->call(term);
    case add:
    case subtract: return sum_or_difference(term);
    case multiply:
    case divide: return product(term);
    case power: return this->power(term);
    case item: return this->item(term);
    case negate: {
      Node operand = part(term.operands[0]);
      return operand.op == Op::mistake ? operand : Node{Op::negate, operand.sort, {operand}};
    }
    case list: throw Mistake{term.place, "a list needs a position after it, as in [a, b, c][k]"};
    default: throw Mistake{term.place, "a comparison cannot stand inside a formula"};
  }
}

Node Resolver::named(const Term& term) {
  const bool has_index = term.kind == Term::Kind::element;
  if (const auto index = std::find(indices_.rbegin(), indices_.rend(), term.text);
      index != indices_.rend() && !has_index) {
    return {.op = Op::index, .target = static_cast<int>(indices_.rend() - index) - 1};
  }
  if (const auto variable = bound.find(term.text); variable != bound.end())
    return {Op::bound_variable, theorem_.symbols[variable->second].sort, {}, variable->second};
  const int id = symbol_named(term);
  const Symbol& symbol = theorem_.symbols[id];
  if (symbol.sort == Sort::unknown) {
    if (symbol.kind == Symbol::Kind::definition) throw AlreadyReported();
    throw Mistake{
        term.place,
        symbol.kind == Symbol::Kind::set
            ? fmt::format("'{}' is a set; it can follow 'in', and go into project and lmo",
                          term.text)
            : fmt::format("'{0}' is {1}; did you mean its value {0}(…)?", term.text,
                          symbol.traits.is_operator ? "an operator" : "a function")};
  }
  if (symbol.is_sequence != has_index) {
    throw Mistake{term.place,
                  has_index ? fmt::format("'{0}' is no sequence; did you mean just {0}?", term.text)
                            : fmt::format("'{0}' is a sequence; did you mean {0}[k]?", term.text)};
  }
  Node node{.op = Op::symbol, .sort = symbol.sort, .target = id};
  if (!has_index) return node;
  node.operands = {whole_part(term.operands[0])};
  return with_earlier_start(theorem_, std::move(node));
}

Node Resolver::sum_or_difference(const Term& term) {
  Node left = part(term.operands[0]);
  Node right = part(term.operands[1]);
  const bool is_sum = term.kind == Term::Kind::add;
  const Sort sort = std::max(left.sort, right.sort);
  if (sort == Sort::unknown) throw AlreadyReported();
  if (!fits(left, sort) || !fits(right, sort)) {
    const bool is_left = left.sort == Sort::point;
    throw Mistake{
        term.operands[1].place,
        fmt::format("{} is a point and {} is a number, so they cannot be {}; is a factor "
                    "or a norm(…) missing?",
                    excerpt(term.operands[is_left ? 0 : 1]),
                    excerpt(term.operands[is_left ? 1 : 0]), is_sum ? "added" : "subtracted")};
  }
  return {is_sum ? Op::add : Op::subtract, sort, {std::move(left), std::move(right)}};
}

/// The number comes first in a multiple of a point.
Node Resolver::product(const Term& term) {
  const bool is_quotient = term.kind == Term::Kind::divide;
  Node left = part(term.operands[0]);
  Node right = part(term.operands[1], is_quotient ? Sort::number : Sort::unknown);
  if (left.sort == Sort::unknown || right.sort == Sort::unknown) throw AlreadyReported();
  if (is_quotient) return {Op::divide, left.sort, {left, std::move(right)}};
  if (left.sort == Sort::point && right.sort == Sort::point) {
    throw Mistake{term.place, "two points cannot be multiplied; did you mean their dot(…, …)?"};
  }
  if (left.sort == Sort::point) std::swap(left, right);
  return {Op::multiply, right.sort, {std::move(left), right}};
}

Node Resolver::power(const Term& term) {
  Node base = part(term.operands[0], Sort::number);
  Node exponent = part(term.operands[1], Sort::number);
  if (exponent.op != Op::literal || exponent.digits != "2")
    return {Op::power, Sort::number, {std::move(base), std::move(exponent)}};
  if (base.op != Op::norm) return {Op::square, Sort::number, {std::move(base)}};
  if (const Node& inside = base.operands[0]; inside.op == Op::subtract)
    return {Op::squared_distance, Sort::number, inside.operands};
  return {Op::squared_norm, Sort::number, base.operands};
}

Node Resolver::item(const Term& term) {
  Node node{Op::item, sort_of(term) == Sort::point ? Sort::point : Sort::number};
  node.operands.push_back(whole_part(term.operands[1]));
  for (const Term& entry : term.operands[0].operands)
    node.operands.push_back(part(entry, node.sort));
  return node;
}

Node Resolver::call(const Term& term) {
  const Signature* const signature = signature_of(term.text, term.operands.size());
  if (signature == nullptr || !calls_language(theorem_, term, term.text))
    return call_of_declared(term);
  const bool takes_more = signature->op == Op::min || signature->op == Op::max;
  const std::string_view wanted = signature->arguments;
  if (term.operands.size() < wanted.size() ||
      (term.operands.size() > wanted.size() && !takes_more) || signature->op == Op::sum) {
    throw Mistake{term.place, fmt::format("it is written {}", signature->usage)};
  }
  if (signature->op == Op::gap &&
      (theorem_.all(Symbol::Kind::minimiser).empty() || theorem_.goal != Goal::minimum))
    reject_unknown(term);

  Node node{signature->op, signature->result};
  const std::size_t open_indices = indices_.size();
  for (std::size_t i = 0; i < term.operands.size(); ++i) {
    const char kind = wanted[std::min(i, wanted.size() - 1)];
    const Term& operand = term.operands[i];
    if (kind == 'o') {
      attempt([&] {
        node.target = signature->name == "resolvent" ? subject_of_resolvent(operand)
                                                     : oracle_for(node.op, operand);
      });
    } else if (kind == 'v') {
      node.target = new_index(operand);
    } else if (kind == 'i') {
      node.operands.push_back(whole_part(operand));
    } else {
      node.operands.push_back(part(operand, kind == 'p'   ? Sort::point
                                            : kind == 'n' ? Sort::number
                                                          : Sort::unknown));
    }
  }
  indices_.resize(open_indices);
  if (node.op == Op::expected) {
    if (node.operands[0].op == Op::mistake) return node.operands[0];
    node.sort = node.operands[0].sort;
  }
  if (node.op == Op::zero) node.operands.clear();
  if (!node.names_symbol()) return node;
  node.is_of_term = node.target >= 0 && node.op != Op::mirror_norm &&
                    term.operands[0].kind == Term::Kind::element;
  if (node.is_of_term) node.operands.push_back(whole_part(term.operands[0].operands[0]));
  if (node.target < 0) return {.sort = node.sort};
  if (node.op == Op::subgradient && theorem_.symbols[node.target].traits.is_differentiable)
    node.op = Op::gradient;
  return node;
}

Node Resolver::call_of_declared(const Term& term) {
  const int id = symbol_named(term);
  const Symbol& symbol = theorem_.symbols[id];
  if (symbol.kind != Symbol::Kind::function && symbol.kind != Symbol::Kind::mirror) {
    throw Mistake{term.place,
                  symbol.is_sequence
                      ? fmt::format("'{0}' is a sequence; did you mean {0}[…]?", term.text)
                      : fmt::format("'{0}' is no function; did you mean {0}*(…)?", term.text)};
  }
  if (symbol.is_sequence)
    throw Mistake{term.place,
                  fmt::format("'{0}' is a sequence; did you mean {0}[k](…)?", term.text)};
  if (term.operands.size() != 1)
    throw Mistake{term.place, fmt::format("it takes one point, as in {}(x)", term.text)};
  if (!symbol.traits.is_operator)
    return {Op::value, Sort::number, {part(term.operands[0], Sort::point)}, id};
  const Op slope = symbol.traits.is_differentiable ? Op::gradient : Op::subgradient;
  require_oracle(slope, term, id);
  return {slope, Sort::point, {part(term.operands[0], Sort::point)}, id};
}

Node Resolver::fold(const Term& term) {
  const std::optional<Op> op = fold_named(term.text);
  const Term& range = term.operands[0];
  const std::vector<std::string_view> relations = split(range.text, ' ');
  const Term& variable = range.operands[range.operands.size() - 2];
  if (!op) throw Mistake{range.place, "only sum, mean, min and max take a range"};
  if (term.operands.size() != 2 || relations.size() > 2 || variable.kind != Term::Kind::name ||
      !relations.front().starts_with('<') || !relations.back().starts_with('<')) {
    throw Mistake{range.place,
                  fmt::format("it is written {0}(i < k, …) or {0}(1 <= i <= k, …)", term.text)};
  }
  std::vector<Node> operands = ends_of(range);
  const int slot = new_index(variable);
  const Node body =
      part(term.operands[1], op == Op::sum || op == Op::mean ? Sort::unknown : Sort::number);
  if (body.sort == Sort::unknown) throw AlreadyReported();
  operands.push_back(body);
  return {*op, body.sort, std::move(operands), slot};
}

std::vector<Node> Resolver::ends_of(const Term& range) {
  const std::vector<std::string_view> relations = split(range.text, ' ');
  Node first = relations.size() == 1 ? whole_number(0, range.place) : whole_part(range.operands[0]);
  if (relations.size() == 2 && relations[0] == "<") first = one_more(std::move(first));
  Node end = whole_part(range.operands.back());
  if (relations.back() == "<=") end = one_more(std::move(end));
  return {std::move(first), std::move(end)};
}

int Resolver::new_index(const Term& variable) {
  if (std::ssize(indices_) == most_indices) {
    throw Mistake{variable.place,
                  fmt::format("sums are nested deeper than the limit of {}", most_indices - 1)};
  }
  indices_.push_back(variable.text);
  return static_cast<int>(indices_.size()) - 1;
}

Sort Resolver::likely_sort(const Term& term) const try {
  return sort_of(expanded(theorem_, term));
} catch (const Mistake&) {
  return Sort::unknown;
}

Sort Resolver::sort_of(const Term& term) const {
  using enum Term::Kind;
  const auto among = [&](const std::vector<Term>& terms, bool needs_all) {
    std::set<Sort> sorts;
    for (const Term& operand : terms) sorts.insert(sort_of(operand));
    if (sorts.contains(Sort::point)) return Sort::point;
    return (needs_all ? !sorts.contains(Sort::unknown) : sorts.contains(Sort::number))
               ? Sort::number
               : Sort::unknown;
  };
  switch (term.kind) {
    case number: return term.text == "0" ? Sort::unknown : Sort::number;
    case name:
    case element: {
      const int id = bound.contains(term.text) ? bound.at(term.text) : theorem_.find(term.text);
      return id >= 0 ? theorem_.symbols[id].sort : term.text == "k" ? Sort::number : Sort::unknown;
    }
    case add:
    case subtract:
    case list: return among(term.operands, false);
    case multiply: return among(term.operands, true);
    case divide:
    case negate:
    case item: return sort_of(term.operands[0]);
    case call: {
      if (term.is_fold() || calls_language(theorem_, term, "expected"))
        return sort_of(term.operands.back());
      const Signature* const signature = signature_of(term.text, term.operands.size());
      if (signature != nullptr && calls_language(theorem_, term, term.text))
        return signature->result;
      const int id = theorem_.find(term.text);
      return id < 0                                    ? Sort::unknown
             : theorem_.symbols[id].traits.is_operator ? Sort::point
                                                       : Sort::number;
    }
    default: return Sort::number;
  }
}

}  // namespace optcheck::properties::detail::thm
