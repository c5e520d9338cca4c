#include "properties/kernel/tautology.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace optcheck::properties::detail::kernel {

namespace {

constexpr long most_evaluations = 2'000'000;

/// Looks for truths of the atoms under which the premises hold and the goal does not.
class Refuter {
 public:
  Refuter(const Term& goal, const std::vector<Term>& premises) : goal_(goal), premises_(premises) {}

  bool finds_a_case() {
    require(truths_.size() <= deepest_term, "a step of logic has too many atoms");
    std::optional<Term> open;
    Verdict wanted = opposite(of(goal_, open));
    for (const Term& premise : premises_) {
      if (wanted != Verdict::no) wanted = std::min(wanted, of(premise, open));
    }
    if (wanted != Verdict::unsettled) return wanted == Verdict::yes;
    for (const Verdict truth : {Verdict::no, Verdict::yes}) {
      truths_[open.value()] = truth;
      if (finds_a_case()) return true;
    }
    truths_.erase(open.value());
    return false;
  }

 private:
  /// In this order, "and" is the least and "or" the greatest.
  enum class Verdict { no, unsettled, yes };

  static Verdict opposite(Verdict verdict) {
    return static_cast<Verdict>(2 - static_cast<int>(verdict));
  }

  /// If it is unsettled and `open` is empty, that becomes an atom on which it depends.
  Verdict of(const Term& formula, std::optional<Term>& open) {
    require(++evaluations_ <= most_evaluations, "a step of logic has too many cases");
    const bool was_empty = !open;
    const Verdict verdict = by_parts(formula, open);
    if (was_empty && verdict != Verdict::unsettled) open.reset();
    return verdict;
  }

  Verdict by_parts(const Term& p, std::optional<Term>& open) {
    const auto part = [&](const Term& formula) { return of(formula, open); };
    if (p.is(Op::truth)) return Verdict::yes;
    if (p.is(Op::negation)) return opposite(part(p[0]));
    if (p.is(Op::both)) return std::min({part(p[0]), part(p[1])});
    if (p.is(Op::either)) return std::max({part(p[0]), part(p[1])});
    if (p.is(Op::implies)) return std::max({opposite(part(p[0])), part(p[1])});
    if (p.is(Op::below)) return opposite(part(at_most(p[1], p[0])));
    if (p.is(Op::equal) && p[0].sort() != Sort::point) {
      const Op order = p[0].sort() == Sort::truth ? Op::implies : Op::at_most;
      return part(both({order, {p[0], p[1]}}, {order, {p[1], p[0]}}));
    }
    if (const auto found = truths_.find(p); found != truths_.end()) return found->second;
    if (!open) open = p;
    return Verdict::unsettled;
  }

  const Term& goal_;
  const std::vector<Term>& premises_;
  std::unordered_map<Term, Verdict> truths_;
  long evaluations_ = 0;
};

}  // namespace

bool follows_by_logic(const Term& goal, const std::vector<Term>& premises) {
  return !Refuter(goal, premises).finds_a_case();
}

}  // namespace optcheck::properties::detail::kernel
