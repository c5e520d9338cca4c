#include "properties/language/randomness.hpp"

namespace optcheck::properties::detail::thm {

namespace {

bool depends_on_outcome(const Theorem& theorem, const Node& node) {
  if (node.op == Node::Op::expected) return false;
  if (node.op == Node::Op::symbol && !node.operands.empty()) {
    const std::vector<Node>& starts = theorem.symbols[node.target].starts;
    if (node.operands[0].is_literal_zero() && !starts.empty() && starts[0].operands.empty())
      return depends_on_outcome(theorem, starts[0]);
  }
  return (node.names_symbol() && theorem.symbols[node.target].is_random) ||
         std::ranges::any_of(node.operands,
                             [&](const Node& part) { return depends_on_outcome(theorem, part); });
}

/// Read of means, a `for all` is of random points too.
bool may_vary(const Theorem& theorem, const Node& node) {
  return depends_on_outcome(theorem, node) || node.any([](const Node& part) {
    return part.op == Node::Op::bound_variable && part.sort == Sort::point;
  });
}

class Linearity {
 public:
  explicit Linearity(const Theorem& theorem) : theorem_(theorem) {}

  bool holds_of(const Node& node) {
    const auto holds = [&](const Node& part) { return holds_of(part); };
    if (!std::ranges::all_of(node.operands, holds) || !is_linear_at_top(node)) return false;
    if (node.op != Node::Op::symbol || !seen_.insert(node.target).second) return true;
    const Symbol& let = theorem_.symbols[node.target];
    return !let.rule || (holds_of(*let.rule) && std::ranges::all_of(let.starts, holds));
  }

 private:
  bool is_linear_at_top(const Node& node) const {
    const auto is_fixed = [&](int i) { return !may_vary(theorem_, node.operands[i]); };
    using enum Node::Op;
    if (node.op == expected) return node.sort == Sort::number;
    if (!may_vary(theorem_, node)) return true;
    if (node.is_of_term && may_vary(theorem_, node.operands.back())) return false;
    switch (node.op) {
      case symbol: return node.operands.empty() || is_fixed(0);
      case multiply: return is_fixed(0) || (node.sort == Sort::number && is_fixed(1));
      case divide: return is_fixed(1);
      case prox: return is_fixed(0);
      case sum:
      case mean: return is_fixed(0) && is_fixed(1);
      case add:
      case subtract:
      case negate:
      case dot:
      case squared_norm:
      case squared_distance:
      case gap:
      case value:
      case gradient:
      case subgradient:
      case bregman:
      case project:
      case lmo:
      case line_search:
      case image:
      case adjoint:
      case hessian:
      case bound_variable: return true;
      default: return false;
    }
  }

  const Theorem& theorem_;
  std::set<int> seen_;
};

/// c·‖v‖, or a number that does not vary.
bool is_multiple_of_norm(const Theorem& theorem, const Node& node) {
  if (!may_vary(theorem, node)) return commutes_with_mean(theorem, node);
  if (node.op == Node::Op::norm) return commutes_with_mean(theorem, node.operands[0]);
  const auto is = [&](int i) { return is_multiple_of_norm(theorem, node.operands[i]); };
  const auto is_fixed = [&](int i) { return !may_vary(theorem, node.operands[i]); };
  return ((node.op == Node::Op::multiply && (is_fixed(0) || is_fixed(1))) ||
          (node.op == Node::Op::divide && is_fixed(1))) &&
         is(0) && is(1);
}

Sense sense_of(const Theorem& theorem, const Assertion& line) {
  if (theorem.calls_in(line, Node::Op::expected).empty()) return Sense::each_outcome;
  const auto is_of_means = [&](const Fact& fact) {
    return !fact.is_random && !fact.is_quantified() && commutes_with_mean(theorem, fact.left) &&
           commutes_with_mean(theorem, fact.right);
  };
  return std::ranges::all_of(line.facts, is_of_means) && theorem.all(Symbol::Kind::mirror).empty()
             ? Sense::in_mean
             : Sense::other;
}

/// What is declared is the same in every outcome. A hypothesis that solves for it from a noise
/// would only say that the noise is 0, and a proof would then rest on that.
void require_no_random_unknown(const Theorem& theorem, const Assertion& hypothesis) {
  const std::set<int> needed = theorem.needs(hypothesis);
  const auto needs = [&](const auto& test) {
    return std::ranges::any_of(needed, [&](int id) { return test(theorem.symbols[id]); });
  };
  const bool has_points =
      needs([](const Symbol& x) { return x.kind == Symbol::Kind::points && !x.is_noise; });
  const bool has_steps =
      needs([](const Symbol& t) { return t.kind == Symbol::Kind::number && t.is_sequence; }) &&
      needs([](const Symbol& x) { return x.is_random && !x.is_noise; });
  const auto binds = [&](const Fact& fact) {
    return fact.is_random && (has_points || has_steps || fact.tangent ||
                              (fact.kind == Fact::Kind::equal && fact.left.sort == Sort::point));
  };
  if (std::ranges::any_of(hypothesis.facts, binds) ||
      (has_points && hypothesis.sense != Sense::each_outcome))
    throw Mistake{hypothesis.line.subject.place,
                  "what is declared is the same in every outcome, so this would bind the noise "
                  "instead; define what is random with 'let'"};
}

}  // namespace

void mark_random_symbols(Theorem& theorem) {
  if (!theorem.has_noise()) return;
  const auto depends = [&](const Node& node) { return depends_on_outcome(theorem, node); };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (Symbol& symbol : theorem.symbols) {
      const bool is_random = symbol.is_noise || (symbol.rule && depends(*symbol.rule)) ||
                             std::ranges::any_of(symbol.starts, depends);
      has_grown |= is_random != std::exchange(symbol.is_random, is_random);
    }
  }
}

void assign_senses(Theorem& theorem) {
  mark_random_symbols(theorem);
  for (Assertion& line : theorem.assertions) {
    for (Fact& fact : line.facts) {
      const auto depends = [&](const Node& node) { return depends_on_outcome(theorem, node); };
      fact.is_random = depends(fact.left) || depends(fact.right);
      if (std::ranges::any_of(fact.range, depends))
        throw Mistake{line.line.subject.place, "this range cannot depend on a noise"};
      if (line.is_split && fact.is_random)
        throw Mistake{line.line.subject.place,
                      "of each outcome, 'iff' joins two single comparisons"};
    }
    line.sense = sense_of(theorem, line);
    if (theorem.has_noise() && line.is(Keyword::assume)) require_no_random_unknown(theorem, line);
  }
  const auto require_fixed = [&](const Node& node) {
    const auto is_noise = [&](int id) { return theorem.symbols[id].is_noise; };
    if (std::ranges::any_of(theorem.needs(node), is_noise))
      throw Mistake{node.place, "this cannot depend on a noise; say it with 'assume'"};
  };
  for (const Symbol& symbol : theorem.symbols) {
    for (const Limit& limit : symbol.limits) require_fixed(limit.value);
    if (symbol.traits.M) require_fixed(*symbol.traits.M);
  }
}

bool commutes_with_mean(const Theorem& theorem, const Node& node) {
  return Linearity(theorem).holds_of(node);
}

bool passes_to_means(const Theorem& theorem, const Fact& fact) {
  if (commutes_with_mean(theorem, fact.left) && commutes_with_mean(theorem, fact.right))
    return true;
  // ‖u‖ ≤ c‖v‖ can be squared.
  return fact.kind == Fact::Kind::at_most && fact.left.op == Node::Op::norm &&
         is_multiple_of_norm(theorem, fact.left) && is_multiple_of_norm(theorem, fact.right);
}

}  // namespace optcheck::properties::detail::thm
