#pragma once

#include "tests/kernel/exact_instance.hpp"

// Whether the lines of a theorem are true of an exact instance.

namespace optcheck::tests {

using grading::detail::Unsettled;

/// Lines are held to k up to this. Hypotheses, which a proof may use further on, to twice it.
inline constexpr int last_k = 4;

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

/// What is `for all` is taken at the one value that is drawn.
inline Truth truth_of(ExactInstance& world, const thm::Fact& fact, int k) {
  return truth_by([&] {
    using enum thm::Fact::Kind;
    if (!fact.range.empty()) return Truth::unknown;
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

/// Of a hypothesis `for all`, one value says nothing.
inline Truth truth_for_all(ExactInstance& world, const thm::Assertion& line, const thm::Fact& fact,
                           int k) {
  if (line.line.is_by_construction) return Truth::yes;
  if (!fact.tangent || !fact.range.empty() || fact.tangent->first.is_of_term) return Truth::unknown;
  return truth_by([&] {
    const auto& [value, g] = *fact.tangent;
    return world.is_subgradient(value.target, world.values.point(value.operands[0], {k}),
                                world.values.point(g, {k}))
               ? Truth::yes
               : Truth::no;
  });
}

inline Truth truth_of(ExactInstance& world, const thm::Assertion& line, int k) {
  std::vector<Truth> truths;
  truths.reserve(line.facts.size());
  for (const thm::Fact& fact : line.facts) {
    const bool is_for_all = fact.is_quantified() && line.is(thm::Keyword::assume);
    truths.push_back(is_for_all ? truth_for_all(world, line, fact, k) : truth_of(world, fact, k));
  }
  const Truth worst = *std::max_element(truths.begin(), truths.end());
  return !line.is_iff || worst > Truth::no ? worst
         : truths[0] == truths[1]          ? Truth::yes
                                           : Truth::no;
}

inline std::vector<int> ks_of(ExactInstance& world, const thm::Assertion& line, int most) {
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
inline std::vector<std::unique_ptr<Twins>> instances_of(const thm::Theorem& theorem,
                                                        std::uint64_t seed, int count) {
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

/// The subgradients and line searches that the shows name exist. This is more than a step may take
/// for granted, and all that a show may.
inline bool has_subgradients_of(const thm::Theorem& theorem, const thm::Assertion& line,
                                ExactInstance& world) {
  for (const thm::Assertion& show : theorem.assertions) {
    if (!show.is(thm::Keyword::show) || (line.is(thm::Keyword::show) && &show != &line)) continue;
    std::vector<const thm::Node*> calls = theorem.calls_in(show, thm::Node::Op::subgradient);
    std::ranges::copy(theorem.calls_in(show, thm::Node::Op::line_search), back_inserter(calls));
    for (const thm::Node* const call : calls) {
      for (int k = 0; k <= 2 * last_k; ++k) {
        const auto ask = [&] {
          return world.values.point(*call, {k, k, k}).empty() ? Truth::no : Truth::yes;
        };
        if (truth_by(ask) >= (k < show.first_k ? Truth::no_subgradient : Truth::no_value))
          return false;
      }
    }
  }
  return true;
}

}  // namespace optcheck::tests
