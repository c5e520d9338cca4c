#include <utility>

#include "properties/language/elaborate.hpp"
#include "properties/language/randomness.hpp"

namespace optcheck::properties::detail::thm {

namespace {

Node counting(int value) { return {.op = Node::Op::literal, .digits = std::to_string(value)}; }

Node of_numbers(Node::Op op, Node a, Node b) {
  if (op == Node::Op::add && a.digits == "0") return b;
  if (op == Node::Op::subtract && b.digits == "0") return a;
  return {op, Sort::number, {std::move(a), std::move(b)}};
}

Node with_index(Node node, int slot, const Node& value) {
  if (node.op == Node::Op::index && node.target == slot) return value;
  for (Node& operand : node.operands) operand = with_index(std::move(operand), slot, value);
  return node;
}

bool uses_indices(const Node& node, int except) {
  for (int slot = 0; slot < most_indices; ++slot) {
    if (slot != except && node.uses_index(slot)) return true;
  }
  return false;
}

/// Gives nameless symbols to the formulas that are worth remembering.
class Memoriser {
 public:
  explicit Memoriser(Theorem& theorem) : stated_(theorem), theorem_(theorem) {}

  Node improved(Node node) {
    using enum Node::Op;
    if (node.op == symbol || node.op == index || node.op == mistake || node.op == bound_variable ||
        node.op == basis || node.op == previous)
      return node;
    if (!node.has_indices() && !node.has_bound_variable()) {
      return reference(node, std::nullopt,
                       [&](Symbol& fresh) { fresh.rule = with_parts_improved(node); });
    }
    return with_parts_improved(std::move(node));
  }

 private:
  Node with_parts_improved(Node node) {
    using enum Node::Op;
    if (node.is_fold() && !node.operands[0].has_indices() && !node.has_bound_variable() &&
        !uses_indices(node.operands[2], node.target))
      return running(node);
    const bool is_dear =
        node.op == gap || node.op == value || node.op == gradient || node.op == subgradient;
    if (is_dear && !node.is_of_term && !is_asked_once(node) && node.operands[0].op == symbol &&
        !node.operands[0].operands.empty()) {
      const Node position = std::exchange(node.operands[0].operands[0], k_);
      return reference(node, position, [&](Symbol& fresh) { fresh.rule = node; });
    }
    const std::size_t positions = node.is_fold() ? 2 : node.op == item ? 1 : 0;
    for (std::size_t i = positions; i + (node.is_of_term ? 1 : 0) < node.operands.size(); ++i)
      node.operands[i] = improved(std::move(node.operands[i]));
    return node;
  }

  /// Only a definition, which is itself remembered, asks for this oracle.
  bool is_asked_once(const Node& oracle) const {
    const auto uses = [&](const auto& self, const Node& node) -> int {
      int count = node.op == oracle.op && node.target == oracle.target ? 1 : 0;
      for (const Node& operand : node.operands)
        count += (node.is_fold() ? 2 : 1) * self(self, operand);
      return count;
    };
    int count = 0;
    for (const Symbol& symbol : stated_.symbols)
      count += symbol.rule ? uses(uses, *symbol.rule) : 0;
    for (const Assertion& assertion : stated_.assertions) {
      for (const Fact& fact : assertion.facts)
        count += 2 * (uses(uses, fact.left) + uses(uses, fact.right));
    }
    return count == 1;
  }

  /// A sum or an extreme as a recurrence. The j-th term of an extreme takes in j + 1 terms.
  Node running(const Node& fold) {
    using enum Node::Op;
    const Node& first = fold.operands[0];
    const Node count = of_numbers(subtract, fold.operands[1], first);
    const bool is_sum = fold.op == sum || fold.op == mean;
    const auto term_at = [&](Node offset) {
      return improved(
          with_index(fold.operands[2], fold.target, of_numbers(add, first, std::move(offset))));
    };
    Node key = fold;
    key.operands[1] = counting(0);
    // That of a sum takes in j, since it may be empty.
    const Node position = is_sum ? (count.op == index ? count : of_numbers(max, count, counting(0)))
                                 : of_numbers(subtract, count, counting(1));
    Node result = reference(key, position, [&](Symbol& fresh) {
      fresh.starts = {!is_sum                    ? term_at(counting(0))
                      : fold.sort == Sort::point ? Node{zero, Sort::point}
                                                 : counting(0)};
      const Node next = term_at(is_sum ? k_ : of_numbers(add, k_, counting(1)));
      const Node so_far{symbol, fold.sort, {k_}, static_cast<int>(theorem_.symbols.size())};
      fresh.rule = Node{is_sum ? add : fold.op == least ? min : max, fold.sort, {so_far, next}};
      fresh.rule_offset = 1;
    });
    if (fold.op != mean) return result;
    return {divide, fold.sort, {std::move(result), count}, -1, "", fold.place};
  }

  /// The symbol that stands for `key`. If it is new, it is the next one after `define` has run.
  Node reference(const Node& key, const std::optional<Node>& position, const auto& define) {
    const auto is_it = [&](const auto& entry) {
      return entry.first == key &&
             theorem_.symbols[entry.second].is_sequence == position.has_value();
    };
    auto known = std::find_if(made_.begin(), made_.end(), is_it);
    if (known == made_.end()) {
      Symbol fresh{Symbol::Kind::definition, "", key.place, key.sort, position.has_value()};
      define(fresh);
      made_.emplace_back(key, static_cast<int>(theorem_.symbols.size()));
      theorem_.symbols.push_back(std::move(fresh));
      known = made_.end() - 1;
    }
    Node node{Node::Op::symbol, key.sort, {}, known->second, "", key.place};
    if (position) node.operands = {*position};
    return node;
  }

  const Theorem stated_;
  Theorem& theorem_;
  std::vector<std::pair<Node, int>> made_;
  const Node k_{.op = Node::Op::index, .target = 0};
};

}  // namespace

Theorem with_memory(Theorem theorem) {
  Memoriser memoriser(theorem);
  // NOLINTNEXTLINE(modernize-loop-convert): the memoriser adds symbols.
  for (std::size_t id = 0, named = theorem.symbols.size(); id < named; ++id) {
    if (!theorem.symbols[id].rule) continue;
    Node rule = memoriser.improved(*theorem.symbols[id].rule);
    theorem.symbols[id].rule = std::move(rule);
  }
  for (Assertion& assertion : theorem.assertions) {
    for (Fact& fact : assertion.facts) {
      fact.left = memoriser.improved(std::move(fact.left));
      fact.right = memoriser.improved(std::move(fact.right));
      if (!fact.balance || !assertion.is(Keyword::show)) continue;
      for (Node* const side : {&fact.balance->left, &fact.balance->right})
        *side = memoriser.improved(std::move(*side));
    }
  }
  mark_random_symbols(theorem);
  return theorem;
}

}  // namespace optcheck::properties::detail::thm
