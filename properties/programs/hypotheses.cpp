#include "properties/programs/hypotheses.hpp"

#include <fmt/format.h>

#include "properties/language/evaluator.hpp"
#include "properties/language/randomness.hpp"

namespace optcheck::properties::detail::thm {

namespace {

class HypothesisWriter {
 public:
  HypothesisWriter(const Theorem& theorem, const Formulas& formulas, Program& program)
      : theorem_(theorem), formulas_(formulas), program_(program) {}

  void write(Sense sense, int steps, int plain_steps) {
    std::vector<std::pair<const Fact*, int>> others;
    std::vector<std::pair<const Fact*, int>> latest;
    const std::map<int, int> last_terms =
        program_.last_terms;  // Those that the claim's sides read.
    for (const Assertion& line : theorem_.assertions) {
      if (!line.is(Keyword::assume)) continue;
      const bool is_open = line.has_k && !line.last_k;
      const int last = line.last_k  ? formulas_.whole(*line.last_k, {})
                       : line.has_k ? steps - line.ahead + theorem_.overhang
                                    : 0;
      int furthest = last;
      for (const auto& [id, index] : last_terms) {
        if (line.reads.contains(id)) furthest = std::max(furthest, index - line.reads.at(id));
      }
      for (int k = line.is_at_last_k ? last : line.first_k; k <= furthest; ++k) {
        for (const Fact& fact : line.facts) {
          if (line.sense != sense &&
              !(line.sense == Sense::each_outcome && passes_to_means(theorem_, fact))) {
            program_.left_out.insert(fact.text + ", since it is not of the same means");
          } else if (k > last || !fact.range.empty()) {
            latest.emplace_back(&fact, k);
          } else if (fact.is_quantified() || (is_open && k > plain_steps - line.ahead) ||
                     !state_if_plain(fact, k))
            others.emplace_back(&fact, k);
        }
      }
    }
    for (const auto& [fact, k] : others) state_if_linear(*fact, k);
    // Their new points would renumber the right angles that stored certificates name.
    const bool has_angles = theorem_.has_noise() || !theorem_.all(Symbol::Kind::matrix).empty();
    for (const auto& [fact, k] : latest) {
      if (!has_angles) state_if_linear(*fact, k);
      if (has_angles)
        program_.left_out.insert(fact->text + ", at a second index or past the last step");
    }
  }

 private:
  void state_if_linear(const Fact& fact, int k) try {
    if (!fact.bound.empty()) return state_tangent(fact, k);
    if (fact.range.empty()) return state_at(fact, {k});
    const int end = formulas_.whole(fact.range[1], {k});
    for (int i = formulas_.whole(fact.range[0], {k}); i < end; ++i) state_at(fact, {k, i});
  } catch (const NotLinear& fault) {
    program_.left_out.insert(fact.text + ", since " + fault.reason);
  } catch (const RunEnded&) {  // NOLINT(bugprone-empty-catch): it is past the end of a list.
  }

  void state_at(const Fact& fact, const Indices& at) {
    if (fact.kind == Fact::Kind::member)
      return formulas_.oracles.put_in(fact.within, formulas_.point(fact.left, at));
    state_hypothesis(fact, formulas_.sides_of(fact, at, fact.balance && fact.balance->is_needed),
                     "hypothesis");
  }

  void state_tangent(const Fact& fact, int k) {
    if (!fact.tangent || fact.tangent->first.is_of_term || !fact.range.empty())
      throw NotLinear{"it is for all values of a variable"};
    const Combination x = formulas_.point(fact.tangent->first.operands[0], {k});
    formulas_.oracles.put_slope(fact.tangent->first.target, x,
                                formulas_.point(fact.tangent->second, {k}));
  }

  /// A membership, or a comparison of numbers that is linear as it stands, with no 0 on its left
  /// and with no more than one side that needs a function which may be +∞. Returns whether it is.
  bool state_if_plain(const Fact& fact, int k) try {
    if (fact.kind == Fact::Kind::member &&
        theorem_.symbols[fact.within].kind == Symbol::Kind::set) {
      formulas_.oracles.put_in(fact.within, formulas_.point(fact.left, {k}));
      return true;
    }
    const auto needs_unbounded = [&](const Node& side) {
      const std::set<int> needed = theorem_.needs(side);
      return std::any_of(needed.begin(), needed.end(),
                         [&](int id) { return theorem_.symbols[id].may_be_infinite(); });
    };
    if (fact.left.sort == Sort::point ||
        (needs_unbounded(fact.left) && needs_unbounded(fact.right)))
      return false;
    const std::pair<Quantity, Quantity> sides = formulas_.sides_of(fact, {k}, false);
    if (Arithmetic::is_zero(sides.first) && sides.second.is_never_negative &&
        !sides.second.is_constant())
      return fact.kind != Fact::Kind::equal;  // As an inequality it says nothing.
    state_hypothesis(fact, sides, "assumption");
    return true;
  } catch (const NotLinear&) {
    return false;
  }

  void state_hypothesis(const Fact& fact, const std::pair<Quantity, Quantity>& sides,
                        const std::string& kind) {
    auto [excess, larger] = sides;
    const auto may_be_infinite = [&](const Quantity& side, int sign) {
      return std::any_of(
          side.unbounded.begin(), side.unbounded.end(), [&](const Quantity::Value& value) {
            return value.sign == sign && !formulas_.oracles.is_in_domain(value.function, value.x);
          });
    };
    // ∞ ≤ ∞ is true, and says nothing of the terms beside them.
    for (const int sign : {1, -1}) {
      if (may_be_infinite(excess, sign) && may_be_infinite(larger, sign) &&
          !fact.left.is_literal_zero() && !fact.right.is_literal_zero())
        throw NotLinear{"both sides may be infinite; say which points are in the domain"};
    }
    Arithmetic::square_both(excess, larger);
    excess -= larger;
    if (!excess.is_constant()) {
      formulas_.oracles.state(fmt::format("{} {}", kind, ++hypotheses_[kind]), excess.form);
      if (fact.kind == Fact::Kind::equal && fact.left.sort == Sort::number)
        formulas_.oracles.state(fmt::format("{} {}", kind, ++hypotheses_[kind]), (-excess).form);
    } else if (const int sign = sgn(excess.form.constant);
               sign > 0 ||
               (sign < 0 ? fact.kind == Fact::Kind::equal : fact.kind == Fact::Kind::below)) {
      throw UnmetHypothesis(
          fmt::format("the values {} do not meet the hypothesis {}; choose others with --set",
                      numbers_text(program_.numbers), fact.text),
          fact.text, program_.numbers, excess.form.constant);
    }
  }

  const Theorem& theorem_;
  const Formulas& formulas_;
  Program& program_;
  std::map<std::string, int> hypotheses_;  ///< How many of each kind.
};

}  // namespace

std::pair<Quantity, Quantity> Formulas::sides_of(const Fact& fact, const Indices& at,
                                                 bool is_balanced) const {
  if (fact.left.sort == Sort::point) {
    Combination apart = point(fact.left, at);
    apart -= point(fact.right, at);
    return {{oracles.inner(apart, apart), false, true}, Quantity::of(0)};
  }
  Quantity smaller = number(is_balanced ? fact.balance->left : fact.left, at);
  return {std::move(smaller), number(is_balanced ? fact.balance->right : fact.right, at)};
}

void state_hypotheses(const Theorem& theorem, const Formulas& formulas, Program& program,
                      Sense sense, int steps, int plain_steps) {
  HypothesisWriter(theorem, formulas, program).write(sense, steps, plain_steps);
}

}  // namespace optcheck::properties::detail::thm
