#include "tests/kernel/evaluation.hpp"

#include <fmt/format.h>

#include <span>

#include "properties/kernel/obligation.hpp"
#include "tests/kernel/valuation.hpp"

namespace optcheck::tests {

namespace {

using grading::detail::Unsettled;

/// Lines are held to k up to this. Hypotheses, which a proof may use further on, to twice it.
constexpr int last_k = 4;

enum class Truth { yes, no, no_value, no_subgradient, unknown };

/// What `evaluate` says; or why it says nothing.
Truth truth_by(const auto& evaluate) try { return evaluate(); } catch (const thm::Meaningless&) {
  return Truth::no_value;
} catch (const NoSubgradient&) {
  return Truth::no_subgradient;
} catch (const thm::RunEnded&) {
  return Truth::unknown;
} catch (const NoInstance&) {
  return Truth::unknown;
} catch (const Unsettled& limit) {
  return std::string(limit.what()).find("∞") == std::string::npos ? Truth::unknown
                                                                  : Truth::no_value;
}

Truth truth_of(ExactInstance& world, const thm::Fact& fact, int k) {
  return truth_by([&] {
    using enum thm::Fact::Kind;
    if (fact.kind == member)
      return world.is_in(fact.within, world.values.point(fact.left, {k})) ? Truth::yes : Truth::no;
    Interval excess;
    if (fact.left.sort == thm::Sort::point) {
      const ExactVector apart = world.values.point(fact.left, {k}) -=
          world.values.point(fact.right, {k});
      excess = inner_product(apart, apart);
    } else {
      const Interval left = world.values.number(fact.left, {k});
      const Interval right = world.values.number(fact.right, {k});
      if (left.is_finite() || right.is_finite() || left.sign() != right.sign())
        excess = left - right;
    }
    const int sign = excess.sure_sign();
    return (fact.kind == equal   ? sign == 0
            : fact.kind == below ? sign < 0
                                 : sign <= 0)
               ? Truth::yes
               : Truth::no;
  });
}

Truth truth_of(ExactInstance& world, const thm::Assertion& line, int k) {
  std::vector<Truth> truths;
  for (const thm::Fact& fact : line.facts) truths.push_back(truth_of(world, fact, k));
  const Truth worst = *std::max_element(truths.begin(), truths.end());
  return !line.is_iff || worst > Truth::no ? worst
         : truths[0] == truths[1]          ? Truth::yes
                                           : Truth::no;
}

std::vector<int> ks_of(ExactInstance& world, const thm::Assertion& line, int most) {
  const int last = !line.has_k ? 0 : line.last_k ? world.values.whole(*line.last_k) : most;
  std::vector<int> ks;
  for (int k = line.is_at_last_k ? std::max(last, 0) : line.first_k; k <= std::min(last, most); ++k)
    ks.push_back(k);
  return ks;
}

/// One instance, with its walls infinite and with them steep.
struct Twins {
  Twins(const thm::Theorem& theorem, std::uint64_t seed)
      : real(theorem, seed, ExactInstance::Walls::infinite),
        steep(theorem, seed, ExactInstance::Walls::steep) {}

  ExactInstance real;
  ExactInstance steep;
};

/// Those of the drawn instances that meet the hypotheses.
std::vector<std::unique_ptr<Twins>> instances_of(const thm::Theorem& theorem, std::uint64_t seed,
                                                 int count) {
  std::vector<std::unique_ptr<Twins>> found;
  for (int i = 0; i < count; ++i) {
    truth_by([&] {
      auto twins = std::make_unique<Twins>(theorem, seed * 1000 + i);
      for (const thm::Assertion& line : theorem.assertions) {
        for (const int k : line.is(thm::Keyword::assume) ? ks_of(twins->real, line, 2 * last_k)
                                                         : std::vector<int>()) {
          if (truth_of(twins->real, line, k) != Truth::yes) return Truth::no;
        }
      }
      found.push_back(std::move(twins));
      return Truth::yes;
    });
  }
  return found;
}

/// The subgradients that the shows name exist. This is more than a step may take for granted, and
/// all that a show may.
bool has_subgradients_of(const thm::Theorem& theorem, const thm::Assertion& line,
                         ExactInstance& world) {
  for (const thm::Assertion& show : theorem.assertions) {
    if (!show.is(thm::Keyword::show) || (line.is(thm::Keyword::show) && &show != &line)) continue;
    for (const thm::Node* const call : theorem.calls_in(show, thm::Node::Op::subgradient)) {
      for (int k = 0; k <= 2 * last_k; ++k) {
        const auto ask = [&] {
          return world.values.point(*call, {k, k, k}).empty() ? Truth::no : Truth::yes;
        };
        if (truth_by(ask) >= Truth::no_subgradient) return false;
      }
    }
  }
  return true;
}

class WindowCheck {
 public:
  WindowCheck(const thm::Theorem& theorem, const kernel::Duty& duty, kernel::Span span,
              Evaluated& found)
      : theorem_(theorem),
        duty_(duty),
        line_(theorem.assertions[duty.line]),
        obligation_(theorem, duty, span, {}),
        valuation_(theorem, *obligation_.window),
        found_(found) {
    for (const kernel::Fact& fact : obligation_.window->unknowns.facts())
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
  const kernel::Duty& duty_;
  const thm::Assertion& line_;
  kernel::Obligation obligation_;
  Valuation valuation_;
  std::vector<kernel::Form> forms_;
  Evaluated& found_;
};

}  // namespace

Evaluated evaluate_facts(const thm::Theorem& theorem, std::uint64_t seed, int instances) {
  const std::vector<std::unique_ptr<Twins>> all = instances_of(theorem, seed, instances);
  Evaluated found;
  Dice dice(seed);
  for (int line = 0; line < std::ssize(theorem.assertions) && !all.empty(); ++line) {
    if (theorem.assertions[line].is(thm::Keyword::assume)) continue;
    try {
      for (const kernel::Duty& duty : kernel::duties_of(theorem, line, dice.chance(50))) {
        kernel::Duty varied = duty;
        varied.is_rearranged = dice.chance(50);
        WindowCheck check(theorem, varied, dice.chance(50) ? kernel::Span::near : kernel::Span::far,
                          found);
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
