#include "properties/statement/recurrences.hpp"

#include "properties/io/words.hpp"
#include "properties/statement/conditions.hpp"

namespace optcheck::properties::detail::statement {

namespace {

/// An index is at most horizons·N + steps, unless it is endless.
struct Reach {
  int horizons = 0;
  int steps = 0;
  bool is_endless = false;

  Reach operator+(int more) const { return {horizons, steps + more, is_endless}; }
  // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion)
  auto operator<=>(const Reach&) const = default;
};

constexpr Reach endless{.is_endless = true};
constexpr int most_steps_ahead = 100'000;
constexpr int most_extensions = 16;

using Reaches = std::array<Reach, thm::most_indices>;

class ReachFinder {
 public:
  explicit ReachFinder(const thm::Theorem& theorem) : theorem_(theorem) {}

  std::map<int, Reach> found;  ///< By recurrence.

  Reach of(const thm::Node& node, const Reaches& at) const {
    using enum thm::Node::Op;
    if (node.op == index) return at[node.target];
    if (node.is_symbol(theorem_.horizon)) return {.horizons = 1};
    if (const std::optional<int> steps = small(node)) return {.steps = *steps};
    const std::optional<int> last =
        node.op == add || node.op == subtract ? small(node.operands[1]) : std::nullopt;
    return last ? of(node.operands[0], at) + (node.op == add ? *last : -*last) : endless;
  }

  void read(const thm::Node& node, const Reaches& at) {
    Reaches inside = at;
    if (node.is_fold()) inside[node.target] = of(node.operands[1], at) + -1;
    for (const thm::Node& operand : node.operands) read(operand, inside);
    if (node.op != thm::Node::Op::symbol) return;
    const thm::Symbol& let = theorem_.symbols[node.target];
    Reach reach = node.operands.empty() ? Reach() : of(node.operands[0], at);
    if (!let.rule || !(let.is_recurrence() ? extends(node.target, reach)
                                           : read_.emplace(node.target, reach).second))
      return;
    for (const thm::Node& start : let.starts) read(start, {});
    read(*let.rule, {reach + -let.rule_offset});
  }

 private:
  static std::optional<int> small(const thm::Node& node) {
    const auto whole =
        node.op == thm::Node::Op::literal ? number_in<int>(node.digits) : std::nullopt;
    return whole && *whole <= most_steps_ahead ? whole : std::nullopt;
  }

  /// Makes `reach` cover what was found before too.
  bool extends(int id, Reach& reach) {
    const auto [known, is_new] = found.try_emplace(id, reach);
    const Reach before = known->second;
    reach = {std::max(reach.horizons, before.horizons), std::max(reach.steps, before.steps),
             reach.is_endless || before.is_endless};
    if (!is_new && (before.is_endless || reach == before)) return false;
    if (++extensions_[id] > most_extensions) reach = endless;
    known->second = reach;
    return true;
  }

  const thm::Theorem& theorem_;
  std::map<int, int> extensions_;
  std::set<std::pair<int, Reach>> read_;  ///< Of the other `let`s.
};

}  // namespace

std::vector<Term> recurrences_go_on(const Vocabulary& words, const thm::Assertion& line) {
  const thm::Theorem& theorem = words.theorem();
  ReachFinder finder(theorem);
  const Reaches at{line.last_k ? finder.of(*line.last_k, {}) : endless};
  for (const thm::Fact& fact : line.facts) {
    finder.read(fact.left, at);
    finder.read(fact.right, at);
  }

  std::vector<Term> goals;
  for (const auto& [id, reach] : finder.found) {
    const thm::Symbol& sequence = theorem.symbols[id];
    const int first = static_cast<int>(sequence.starts.size()) - sequence.rule_offset;
    const int last = reach.steps - sequence.rule_offset;
    Conditions conditions(words, first, line.presumed);
    for (const thm::Node& start : sequence.starts)
      goals.push_back(conditions.has_finite_value(start, {}));
    if (!reach.is_endless && reach.horizons == 0 && last < first) continue;

    const Term k = any_k();
    Term rule = conditions.has_finite_value(sequence.rule.value(), {k});
    if (!reach.is_endless)
      rule = provided(
          at_most(k, reach.horizons == 0 ? last : words.element(theorem.horizon) + last), rule);
    if (!rule.is(kernel::Op::truth)) goals.push_back(for_all(k, implies(at_most(first, k), rule)));
  }
  return goals;
}

}  // namespace optcheck::properties::detail::statement
