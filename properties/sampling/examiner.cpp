// How a case is held against the lines of its theorem.

#include <fmt/format.h>

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/claims/engine_access.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A line whose run has ended for this many k in a row is not tried further.
constexpr int most_endings = 4;
constexpr std::string_view recurrence_step = "the code follows the recurrence";

/// The library's code is the same at every step, so the first few, and a few far out, show a fault.
bool is_worth_following(int k) { return k <= 3 || ((k - 1) & (k - 2)) == 0; }

template <class T>
class Examiner {
 public:
  Examiner(const Prepared& prepared, Given<T>& given, Check<T>& check, int N, int K)
      : prepared_(prepared),
        theorem_(prepared.theorem),
        check_(check),
        ledger_(EngineAccess::ledger(check)),
        K_(K),
        case_(prepared, given, check, N, K),
        endings_(theorem_.assertions.size()) {}

  void run() {
    for (std::size_t i = 0; i < theorem_.assertions.size(); ++i) {
      if (theorem_.assertions[i].is(Keyword::assume))
        require(theorem_.assertions[i], prepared_.unmet_assumptions[i]);
    }
    list_steps();
    for (int k = 0; k <= K_; ++k) {
      if (theorem_.library && theorem_.library->registered == nullptr &&
          (is_worth_following(k) || theorem_.library->is_own_code))
        follow_recurrence(k);
      for (std::size_t i = 0; i < theorem_.assertions.size(); ++i) {
        if (!theorem_.assertions[i].is(Keyword::assume) && endings_[i] < most_endings)
          arrive_at(i, k);
      }
    }
  }

 private:
  using Scalar = Number<T>;

  /// left − right, or how far the two are apart.
  Scalar excess_of(const Fact& fact, int k) {
    if (fact.kind == Fact::Kind::member)
      return case_.distance_outside(fact.within, case_.values.point(fact.left, {k}));
    if (fact.left.sort == Sort::point) {
      const Point<T> left = case_.values.point(fact.left, {k});
      return max_norm(left - case_.values.point(fact.right, {k}));
    }
    const Scalar left = side(fact.left, k);
    const Scalar right = side(fact.right, k);
    if (!left.is_finite() && left == right) return 0;
    return fact.kind == Fact::Kind::equal ? abs(left - right) : left - right;
  }

  static bool is_true(const Fact& fact, const Scalar& excess) {
    return fact.kind == Fact::Kind::below ? clearly_less(excess, 0)
                                          : excess <= 0 || Case<T>::is_zero(excess);
  }
  static bool is_false(const Fact& fact, const Scalar& excess) {
    return fact.kind == Fact::Kind::below ? excess >= 0 || Case<T>::is_zero(excess)
                                          : clearly_less(0, excess);
  }

  Scalar side(const Node& node, int k) {
    Scalar value = case_.values.number(node, {k});
    if (!value.is_finite()) [[unlikely]]
      require_a_number(value, node);
    return value;
  }

  static void require_a_number(const Scalar& value, const Node& side) {
    if (std::isnan(value.magnitude()))
      throw Meaningless(side.place, "a side is NaN, as ∞ − ∞ or the root of a negative number is");
  }

  /// One with k is assumed at every k of the run.
  void require(const Assertion& assumption, const std::string& if_unmet) {
    int first = assumption.first_k;
    int last = assumption.has_k ? K_ - assumption.ahead : 0;
    if (assumption.last_k) last = case_.values.whole(*assumption.last_k);
    if (assumption.is_at_last_k) first = last;
    try {
      for (int k = first; k <= last; ++k) {
        for (const Fact& fact : assumption.facts) {
          if (!is_true(fact, excess_of(fact, k))) throw HypothesisNotMet{&if_unmet};
        }
      }
    } catch (const RunEnded&) {
      throw HypothesisNotMet{&if_unmet};
    }
  }

  static Location location_of(const Assertion& assertion) {
    return {assertion.line.place.source->name.c_str(), assertion.line_number};
  }

  /// In the order of the proof, which is not that of the k at which each first applies.
  void list_steps() {
    for (const Assertion& assertion : theorem_.assertions) {
      if (assertion.is(Keyword::step))
        ledger_.site(location_of(assertion), assertion.line.text, true);
    }
  }

  void follow_recurrence(int k) try {
    const int id = theorem_.library->sequence;
    check_.at(k);
    const auto& computed = case_.values.template remembered<Point<T>>(id, k);
    const Place& place = theorem_.library->start->place;
    check_.step(recurrence_step)
        .equal(computed, case_.values.template by_definition<Point<T>>(id, k),
               {place.source->name.c_str(), prepared_.recurrence_line});
  } catch (const RunEnded&) {  // NOLINT(bugprone-empty-catch): it has no such step.
  }

  /// Each line at the k at which it speaks of the iterate with this number.
  void arrive_at(std::size_t line, int iterate) {
    const Assertion& assertion = theorem_.assertions[line];
    int k = iterate - assertion.ahead;
    if (!assertion.has_k || assertion.is_at_last_k) {
      if (iterate != K_) return;
      k = assertion.has_k ? case_.values.whole(*assertion.last_k) : 0;
      if (k < 0) return;
      ledger_.k = theorem_.horizon < 0 ? std::nullopt : std::optional(case_.horizon());
    } else {
      // Where the line's own end is that of the run, the engine may look past it, for a warning.
      const bool ends_run =
          theorem_.horizon < 0 && theorem_.lengths->highest && assertion.last_k &&
          case_.values.whole(*assertion.last_k) + assertion.ahead == *theorem_.lengths->highest;
      if (k < assertion.first_k ||
          (assertion.last_k && !ends_run && k > case_.values.whole(*assertion.last_k)))
        return;
      ledger_.k = iterate;
    }
    try {
      assertion.is_iff ? compare_truths(assertion, k) : compare_all(assertion, k);
      endings_[line] = 0;
    } catch (const RunEnded&) {
      ++endings_[line];
    } catch (const Meaningless& error) {
      throw Meaningless(
          error.mistake.place,
          error.mistake.message + (assertion.has_k ? fmt::format(" at k = {}", k) : ""));
    }
  }

  void compare_all(const Assertion& assertion, int k) {
    for (const Fact& fact : assertion.facts) compare(assertion, fact, k);
  }

  /// A side that is too close to call refutes nothing.
  void compare_truths(const Assertion& assertion, int k) {
    const std::vector<Fact>& facts = assertion.facts;
    const std::array excess{excess_of(facts[0], k), excess_of(facts[1], k)};
    for (const int i : {0, 1}) {
      if (is_true(facts[i], excess[i]) && is_false(facts[1 - i], excess[1 - i])) {
        if (facts[1 - i].kind != Fact::Kind::below) return compare(assertion, facts[1 - i], k);
        return line_for(assertion, facts[1 - i]).exactly(false, location_of(assertion));
      }
    }
    line_for(assertion, facts[0]).exactly(true, location_of(assertion));
    const std::string_view side = is_true(facts[0], excess[0]) ? "both are true" : "both are false";
    if (assertion.is(Keyword::show) &&
        std::count(ledger_.sides.begin(), ledger_.sides.end(), side) == 0)
      check_.side(side);
  }

  properties::Line<T> line_for(const Assertion& assertion, const Fact& fact) {
    if (assertion.is(Keyword::step)) return check_.step(assertion.line.text);
    check_.part(assertion.facts.size() > 1 || has_several_shows_ ? fact.text.c_str() : "");
    return check_;
  }

  void compare(const Assertion& assertion, const Fact& fact, int k) {
    const Location location = location_of(assertion);
    const std::size_t sites = ledger_.sites.size();
    if (fact.kind == Fact::Kind::member) {
      const Scalar outside = excess_of(fact, k);
      line_for(assertion, fact).at_most(outside, 0, location);
    } else if (fact.left.sort == Sort::point) {
      const Point<T> left = case_.values.point(fact.left, {k});
      const Point<T> right = case_.values.point(fact.right, {k});
      line_for(assertion, fact).equal(left, right, location);
    } else {
      const Scalar left = side(fact.left, k);
      const Scalar right = side(fact.right, k);
      properties::Line<T> line = line_for(assertion, fact);
      if (!left.is_finite() && left == right) {
        line.exactly(fact.kind != Fact::Kind::below, location);
      } else if (fact.kind == Fact::Kind::at_most) {
        fact.is_reversed ? line.at_least(right, left, location)
                         : line.at_most(left, right, location);
      } else {
        fact.kind == Fact::Kind::below ? line.below(left, right, location)
                                       : line.equal(left, right, location);
      }
    }
    if (assertion.ahead == 0 || (ledger_.sites.size() == sites && k > assertion.first_k)) return;
    for (Site& site : ledger_.sites) {
      if (site.location.line == location.line && site.location.file == location.file)
        site.ahead = assertion.ahead;
    }
  }

  const Prepared& prepared_;
  const Theorem& theorem_;
  Check<T>& check_;
  Ledger& ledger_;
  int K_;
  Case<T> case_;
  std::vector<int> endings_;
  bool has_several_shows_ =
      std::count_if(theorem_.assertions.begin(), theorem_.assertions.end(),
                    [](const Assertion& line) { return line.is(Keyword::show); }) > 1;
};

}  // namespace

template <class T>
void check_case(const Prepared& prepared, Given<T>& given, Check<T>& check) {
  const Theorem& theorem = prepared.theorem;
  int N = theorem.fixed_steps;
  if (const std::optional<RunLengths>& lengths = theorem.lengths) {
    N = (lengths->highest ? given.horizon(lengths->lowest, *lengths->highest)
                          : given.open_horizon(lengths->lowest, lengths->usual))
            .index();
  }
  // A line about every k speaks of those past the horizon too.
  int K = N;
  std::optional<int> past;
  for (const Assertion& line : theorem.assertions) {
    if (theorem.horizon < 0 || !line.has_k || line.last_k || !line.is(Keyword::show)) continue;
    if (!past) past = given.integer("K.past", 0, 3);
    K = std::max({K, N + (past == 3 ? std::clamp(3 * N, 60, longest_run) : *past),
                  line.first_k + line.ahead});
  }
  try {
    Examiner<T>(prepared, given, check, N, K).run();
  } catch (const RunEnded&) {
    given.assume(false);  // What was to be drawn depends on something that has no value.
  }
}

OPTCHECK_FOR_DOUBLE template void check_case(const Prepared&, Given<double>&, Check<double>&);
#ifndef OPTCHECK_DOUBLE_ONLY
template void check_case(const Prepared&, Given<Real>&, Check<Real>&);
#endif

}  // namespace optcheck::properties::detail::thm
