#include "tests/kernel/evaluation.hpp"

#include <fmt/format.h>

#include <span>

#include "properties/windows/obligation.hpp"
#include "tests/kernel/truth.hpp"
#include "tests/kernel/valuation.hpp"

namespace optcheck::tests {

namespace {

class WindowCheck {
 public:
  WindowCheck(const thm::Theorem& theorem, const windows::Duty& duty, windows::Span span,
              Evaluated& found)
      : theorem_(theorem),
        duty_(duty),
        line_(theorem.assertions[duty.line]),
        obligation_(theorem, duty, span, {}),
        valuation_(theorem, *obligation_.window),
        found_(found) {
    for (const windows::Fact& fact : obligation_.window->unknowns.facts())
      forms_.push_back(fact.form());
  }

  void run(Twins& twins) {
    const int least =
        duty_.view.is_k_horizon ? twins.real.horizon() : duty_.view.least_k.value_or(0);
    const bool is_one_k = duty_.view.is_k_horizon || !duty_.view.least_k;
    for (int k = least; k <= (is_one_k ? least : least + 2) && found_.fault.empty(); ++k) {
      const int own_k = duty_.at.ks * k + duty_.at.offset;
      if (own_k > last_k || !is_premised(twins, own_k)) continue;
      std::string fault;
      const Truth truth = truth_by(
          [&] { return (fault = fault_at(twins, k, own_k)).empty() ? Truth::yes : Truth::no; });
      if (truth == Truth::no_value) fault = "an unknown, or the goal, has no value";
      if (!fault.empty())
        found_.fault = fmt::format("line {}, k = {}: {}", line_.line_number, own_k, fault);
    }
  }

 private:
  /// The window may rest on the lines above, on its line at the k before, and on its recurrences.
  bool is_premised(Twins& twins, int k) const {
    const auto holds = [&](const auto& what, int at) {
      const Truth real = truth_of(twins.real, what, at);
      return (real == Truth::yes || real == Truth::no_subgradient) &&
             truth_of(twins.steep, what, at) == Truth::yes;
    };
    const std::vector<int> own = ks_of(twins.real, line_, last_k);
    if (std::count(own.begin(), own.end(), k) == 0 || (duty_.has_itself && !holds(line_, k - 1)) ||
        (line_.is_iff && !holds(line_.facts[1 - duty_.fact], k)))
      return false;
    for (const thm::Assertion& above : std::span(theorem_.assertions).first(duty_.line)) {
      for (const int at : ks_of(twins.real, above, last_k + 1)) {
        if (!above.is(thm::Keyword::assume) && !holds(above, at)) return false;
      }
    }
    return Truth::yes == truth_by([&] {
             for (int id = 0; id < std::ssize(theorem_.symbols); ++id) {
               const thm::Symbol& sequence = theorem_.symbols[id];
               for (int at = 0; sequence.is_recurrence() && at <= last_k + 1; ++at) {
                 if (sequence.sort == thm::Sort::point)
                   twins.steep.values.remembered<ExactVector>(id, at);
                 else
                   twins.steep.values.remembered<Interval>(id, at);
               }
             }
             return Truth::yes;
           });
  }

  std::string fault_at(Twins& twins, int k, int own_k) {
    const thm::Fact& fact = line_.facts[duty_.fact];
    bool is_goal_met = true;
    for (const auto& probe : twins.real.half_spaces_of(fact.within)) {
      valuation_.take(twins.steep, k, probe);
      if (const std::string name = valuation_.variable_out_of_bounds(); !name.empty())
        return name + " is out of its bounds";
      for (std::size_t i = 0; i < forms_.size(); ++i, ++found_.count) {
        if (valuation_.of(forms_[i]).sign() == -1)
          return "this is false: " + obligation_.window->unknowns.facts()[i].key();
      }
      is_goal_met =
          is_goal_met && valuation_.of(obligation_.goal).sign() >= (obligation_.is_strict ? 1 : 0);
    }
    thm::Fact half = fact;
    if (fact.kind == thm::Fact::Kind::equal && fact.left.sort == thm::Sort::number)
      half.kind = thm::Fact::Kind::at_most;
    if (duty_.is_converse) std::swap(half.left, half.right);
    const Truth truth = truth_of(twins.steep, half, own_k);
    if (truth == Truth::no_value) return "the line has no value";
    return is_goal_met && truth == Truth::no ? "the goal is met, and the line is false" : "";
  }

  const thm::Theorem& theorem_;
  const windows::Duty& duty_;
  const thm::Assertion& line_;
  windows::Obligation obligation_;
  Valuation valuation_;
  std::vector<kernel::Form> forms_;
  Evaluated& found_;
};

}  // namespace

Evaluated evaluate_facts(const thm::Theorem& theorem, std::uint64_t seed, int instances) {
  // A window's own variables and mean values have no names that a formula could use.
  const auto has_own_names = [](const thm::Assertion& line) {
    return std::ranges::any_of(line.facts, [&](const thm::Fact& fact) {
      return fact.is_quantified() && !(fact.tangent && line.is(thm::Keyword::assume));
    });
  };
  if (std::ranges::any_of(theorem.assertions, has_own_names)) return {};
  const std::vector<std::unique_ptr<Twins>> all = instances_of(theorem, seed, instances);
  Evaluated found;
  Dice dice(seed);
  for (int line = 0; line < std::ssize(theorem.assertions) && !all.empty(); ++line) {
    if (theorem.assertions[line].is(thm::Keyword::assume)) continue;
    try {
      for (const windows::Duty& duty : windows::duties_of(theorem, line, dice.chance(50))) {
        windows::Duty varied = duty;
        varied.is_rearranged = dice.chance(50);
        WindowCheck check(theorem, varied,
                          dice.chance(50) ? windows::Span::near : windows::Span::far, found);
        for (const std::unique_ptr<Twins>& twins : all) {
          if (has_subgradients_of(theorem, theorem.assertions[line], twins->real))
            check.run(*twins);
        }
      }
    } catch (const kernel::OutOfReach&) {  // NOLINT(bugprone-empty-catch): then it makes no facts.
    }
  }
  return found;
}

Evaluated evaluate_lines(const thm::Theorem& theorem, std::uint64_t seed, int instances) {
  Evaluated found;
  for (const std::unique_ptr<Twins>& twins : instances_of(theorem, seed, instances)) {
    for (const thm::Assertion& line : theorem.assertions) {
      if (line.is(thm::Keyword::assume) || !has_subgradients_of(theorem, line, twins->real))
        continue;
      for (const int k : ks_of(twins->real, line, last_k)) {
        const Truth truth = truth_of(twins->real, line, k);
        found.count += truth == Truth::yes ? 1 : 0;
        if (truth != Truth::yes && truth != Truth::unknown)
          return {found.count, fmt::format("line {} {} at k = {}", line.line_number,
                                           truth == Truth::no ? "is false" : "has no value", k)};
      }
    }
  }
  return found;
}

}  // namespace optcheck::tests
