#include "properties/kernel/term.hpp"

#include <algorithm>
#include <optional>

namespace optcheck::properties::detail::kernel {

struct Term::Node {
  Op op;
  std::vector<Term> operands{};
  std::shared_ptr<const Symbol> symbol{};
  mpz_class value{};  ///< Of a literal; or the number of binders that a bound variable skips.

  // These follow from the others.
  Sort sort = Sort::truth;
  std::size_t hash = 0;
  long missing_binders = 0;
  int depth = 1;
  long size = 1;
};

namespace {

/// Nothing if the operands do not fit.
std::optional<Sort> sort_of(Op op, const std::vector<Term>& operands, const Symbol* symbol) {
  using enum Sort;
  const auto are = [&](const std::vector<Sort>& wanted) {
    return std::ranges::equal(operands, wanted,
                              [](const Term& term, Sort sort) { return fits(term.sort(), sort); });
  };
  // Each choice is the sorts of the operands, and last that of the result.
  const auto one_of = [&](std::initializer_list<std::vector<Sort>> choices) -> std::optional<Sort> {
    for (const std::vector<Sort>& choice : choices) {
      if (are({choice.begin(), choice.end() - 1})) return choice.back();
    }
    return std::nullopt;
  };
  switch (op) {
    case Op::literal: return one_of({{whole}});
    case Op::origin: return one_of({{point}});
    case Op::call:
    case Op::bound: return are(symbol->takes) ? std::optional(symbol->gives) : std::nullopt;
    case Op::add:
    case Op::subtract:
      return one_of({{whole, whole, whole}, {number, number, number}, {point, point, point}});
    case Op::negate: return one_of({{whole, whole}, {number, number}, {point, point}});
    case Op::multiply:
      return one_of({{whole, whole, whole}, {number, number, number}, {number, point, point}});
    case Op::divide: return one_of({{number, number, number}, {point, number, point}});
    case Op::power:
      if (are({whole, whole}) && operands[1].is(Op::literal)) return whole;
      return one_of({{number, number, number}});
    case Op::dot: return one_of({{point, point, number}});
    case Op::at_most:
    case Op::below: return one_of({{number, number, truth}});
    case Op::equal:
      return one_of({{number, number, truth}, {point, point, truth}, {truth, truth, truth}});
    case Op::truth: return one_of({{truth}});
    case Op::negation:
    case Op::for_all: return one_of({{truth, truth}});
    case Op::both:
    case Op::either:
    case Op::implies: return one_of({{truth, truth, truth}});
    case Op::sum:
    case Op::mean: return one_of({{whole, whole, number, number}, {whole, whole, point, point}});
    case Op::least:
    case Op::greatest: return one_of({{whole, whole, number, number}});
    case Op::every:
    case Op::some: return one_of({{whole, whole, truth, truth}});
  }
  return std::nullopt;
}

bool is_body(Op op, std::size_t position) {
  return op >= Op::for_all && position == (op == Op::for_all ? 0 : 2);
}

}  // namespace

Term Term::made(Node node) {
  const std::optional<Sort> sort = sort_of(node.op, node.operands, node.symbol.get());
  require(sort.has_value(), "the sorts in a term do not fit");
  node.sort = *sort;
  node.hash = static_cast<std::size_t>(node.op) + 31 * node.value.get_ui();
  if (node.op == Op::call) node.hash += std::hash<std::string>()(node.symbol->name);
  if (node.op == Op::bound) node.missing_binders = node.value.get_si() + 1;
  for (std::size_t i = 0; i < node.operands.size(); ++i) {
    const Node& part = *node.operands[i].node_;
    node.hash = (node.hash ^ (node.hash >> 29) ^ part.hash) * 0x9e3779b97f4a7c15 + i;
    node.missing_binders =
        std::max(node.missing_binders, part.missing_binders - (is_body(node.op, i) ? 1 : 0));
    node.depth = std::max(node.depth, part.depth + 1);
    node.size += part.size;
  }
  require(node.depth <= deepest_term && node.size <= largest_term, "a term is too large");
  return Term(std::make_shared<const Node>(std::move(node)));
}

Term Term::rewritten(const auto& replacement, int binders) const {
  if (std::optional<Term> replaced = replacement(*this, binders)) return *replaced;
  if (operands().empty()) return *this;
  Node node{op(), {}, node_->symbol};
  for (std::size_t i = 0; i < operands().size(); ++i)
    node.operands.push_back(
        operands()[i].rewritten(replacement, binders + (is_body(op(), i) ? 1 : 0)));
  return made(std::move(node));
}

Term::Term(const mpz_class& whole)
    : Term(whole < 0 ? -Term(mpz_class(-whole)) : made({.op = Op::literal, .value = whole})) {}

Term::Term(Op op, std::vector<Term> operands) {
  require(op != Op::call && op != Op::bound && op < Op::for_all, "an operation lacks its symbol");
  *this = made({op, std::move(operands)});
}

Term::Term(const Symbol& symbol, std::vector<Term> arguments)
    : Term(made({Op::call, std::move(arguments), std::make_shared<const Symbol>(symbol)})) {}

Term::Term(Op op, const Term& variable, std::vector<Term> operands) {
  require(op >= Op::for_all && variable.is_variable() && !operands.empty() &&
              (op == Op::for_all || variable.sort() == Sort::whole) &&
              std::ranges::all_of(operands, &Term::is_closed),
          "this cannot be bound");
  const std::shared_ptr<const Symbol>& symbol = variable.node_->symbol;
  operands.back() = operands.back().rewritten([&](const Term& part, int binders) {
    return part == variable ? std::optional(made({Op::bound, {}, symbol, binders})) : std::nullopt;
  });
  *this = made({op, std::move(operands), symbol});
}

Op Term::op() const { return node_->op; }
Sort Term::sort() const { return node_->sort; }
const std::vector<Term>& Term::operands() const { return node_->operands; }
const mpz_class& Term::value() const { return node_->value; }
std::size_t Term::hash() const { return node_->hash; }
bool Term::is_closed() const { return node_->missing_binders == 0; }

const Symbol& Term::symbol() const {
  require(node_->symbol != nullptr, "a term has no symbol");
  return *node_->symbol;
}

bool Term::mentions(const Term& part) const {
  return *this == part ||
         std::ranges::any_of(operands(), [&](const Term& own) { return own.mentions(part); });
}

bool Term::has_head_of(const Term& other) const {
  return op() == other.op() && value() == other.value() &&
         (!is(Op::call) || symbol() == other.symbol()) &&
         (!is_binder() || symbol().gives == other.symbol().gives);
}

bool Term::operator==(const Term& other) const {
  return node_ == other.node_ ||
         (hash() == other.hash() && has_head_of(other) && operands() == other.operands());
}

Term Term::body_at(const Term& value) const {
  require(is_binder() && is_closed() && value.is_closed() && fits(value.sort(), symbol().gives),
          "a variable cannot have that value");
  return operands().back().rewritten([&](const Term& part, int binders) -> std::optional<Term> {
    if (part.node_->missing_binders <= binders) return part;
    return part.is(Op::bound) ? std::optional(value) : std::nullopt;
  });
}

Term Term::folded(Op op, const Term& first, const Term& end) const {
  require(is_fold() && op >= Op::sum, "this is no fold");
  return made({op, {first, end, operands()[2]}, node_->symbol});
}

Term Term::with(const Term& part, const Term& value) const {
  require(part.is_closed() && value.is_closed(), "a piece of a body cannot be replaced");
  return rewritten([&](const Term& own, int /*binders*/) {
    return own == part ? std::optional(value) : std::nullopt;
  });
}

}  // namespace optcheck::properties::detail::kernel
