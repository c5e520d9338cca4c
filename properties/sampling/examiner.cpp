// How a case is held against the lines of its theorem.

#include <fmt/format.h>

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/claims/engine_access.hpp"
#include "properties/sampling/hypotheses.hpp"
#include "properties/sampling/scenery.hpp"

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
        given_(given),
        check_(check),
        ledger_(EngineAccess::ledger(check)),
        K_(K),
        case_(prepared, given, check, N, K),
        endings_(theorem_.assertions.size()) {}

  void run() {
    if (prepared_.has_hypotheses) meet_hypotheses(prepared_, case_, K_, ledger_);
    require_convex_classes();
    list_steps();
    if constexpr (std::is_same_v<T, double>) {
      if (Scenery* const scenery = scenery_of(given_))
        scenery->gather = [this, scenery] { gather_scenery(theorem_, case_, *scenery); };
    }
    for (int k = 0; k <= K_; ++k) {
      if (theorem_.library && theorem_.library->registered == nullptr &&
          (is_worth_following(k) || theorem_.library->is_own_code))
        follow_recurrence(k);
      for (std::size_t i = 0; i < theorem_.assertions.size(); ++i) {
        if (!theorem_.assertions[i].is(Keyword::assume) && endings_[i] < most_endings)
          arrive_at(i, k);
      }
    }
    if (case_.certainty != Case<T>::Certainty::established && !ledger_.breaches.empty())
      excuse_breaches();
    if constexpr (!std::is_same_v<T, double>) {
      if (prepared_.has_hypotheses && !ledger_.breaches.empty()) look_past_the_run();
    }
  }

 private:
  using Scalar = Number<T>;

  static bool is_false(const Fact& fact, const Scalar& excess) {
    return fact.kind == Fact::Kind::below ? excess >= 0 || Case<T>::is_zero(excess)
                                          : clearly_less(0, excess);
  }

  /// Sampling never establishes a hypothesis `for all`, so nothing is refuted by one.
  void excuse_breaches() {
    ledger_.breaches.clear();
    if (case_.certainty == Case<T>::Certainty::only_sampled) throw HypothesisNotMet();
    throw Meaningless(theorem_.block.head.place,
                      "a case breaks it, and it could not be decided whether that case meets a "
                      "hypothesis 'for all'");
  }

  /// Its breaches stand only if the hypotheses last. Those further steps are not written down.
  void look_past_the_run() {
    Transcript* const transcript = EngineAccess::transcript(given_);
    const Transcript written = transcript != nullptr ? *transcript : Transcript();
    std::vector<Breach> breaches = std::exchange(ledger_.breaches, {});
    require_lasting_hypotheses(prepared_, case_, K_, transcript != nullptr);
    ledger_.breaches = std::move(breaches);
    if (transcript != nullptr) *transcript = written;
  }

  void require_convex_classes() {
    for (const Symbol& f : theorem_.symbols) {
      if (f.traits.mu && clearly_less(case_.values.number(*f.traits.mu), 0))
        throw Meaningless(f.traits.mu->place,
                          "this constant may be negative; assume that it is not");
    }
  }

  /// Throws RunEnded if a subgradient that the line presumes may be missing.
  void require_presumed(const Assertion& line) {
    for (const Node& call : line.presumed) {
      if (call.op != Node::Op::subgradient || case_.is_finite_everywhere(call.target)) continue;
      if (call.has_indices()) throw RunEnded();
      case_.values.point(call);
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
      require_presumed(assertion);
      const auto is_random = [](const Fact& fact) { return fact.is_random; };
      case_.values.in_each_outcome(std::ranges::any_of(assertion.facts, is_random), [&] {
        assertion.is_iff ? compare_truths(assertion, k) : compare_all(assertion, k);
      });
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
    for (const Fact& fact : assertion.facts)
      fact.is_quantified() ? compare_for_all(assertion, fact, k) : compare(assertion, fact, {k});
  }

  /// At the values that are drawn for its variables, and where it is likeliest to fail.
  [[gnu::noinline]] void compare_for_all(const Assertion& assertion, const Fact& fact, int k) {
    for (const int id : fact.bound) {
      if (case_.interval_of(id, 0).is_empty()) return;
    }
    case_.values.for_each_index(fact, k, [&](const Indices& at) {
      case_.values.unbind();
      if (!fact.range.empty())
        given_.note([&] { return fmt::format("with the other index at {}", at[1]); });
      compare(assertion, fact, at);
      if (!prepared_.bowls.contains(&fact)) return;
      for (const Point<T>& u : case_.low_points(fact, at)) {
        given_.note([&] { return theorem_.symbols[fact.bound[0]].name + " is now " + text(u); });
        case_.values.bind(fact.bound[0], u);
        compare(assertion, fact, at);
      }
    });
    case_.values.unbind();
  }

  /// A side that is too close to call refutes nothing.
  void compare_truths(const Assertion& assertion, int k) {
    const std::vector<Fact>& facts = assertion.facts;
    const std::array excess{case_.excess_of(facts[0], k), case_.excess_of(facts[1], k)};
    for (const int i : {0, 1}) {
      if (!Case<T>::is_true(facts[i], excess[i]) || !is_false(facts[1 - i], excess[1 - i]))
        continue;
      ledger_.widest_tie = std::max(ledger_.widest_tie, Case<T>::width_of_tie(excess[i]));
      return compare(assertion, facts[1 - i], {k});
    }
    line_for(assertion, facts[0]).exactly(true, location_of(assertion));
    const std::string_view side =
        Case<T>::is_true(facts[0], excess[0]) ? "both are true" : "both are false";
    if (assertion.is(Keyword::show) &&
        std::count(ledger_.sides.begin(), ledger_.sides.end(), side) == 0)
      check_.side(side);
  }

  properties::Line<T> line_for(const Assertion& assertion, const Fact& fact) {
    if (assertion.is(Keyword::step)) return check_.step(assertion.line.text);
    check_.part(assertion.facts.size() > 1 || has_several_shows_ ? fact.text.c_str() : "");
    return check_;
  }

  /// A long run reads only its last step.
  void give_balanced_sides(const Fact& fact, const Indices& at) {
    const auto& [smaller, larger, is_needed] = *fact.balance;
    if (fact.kind == Fact::Kind::equal || ledger_.cut.factor != 1 ||
        (!is_needed && ledger_.k != K_))
      return;
    const Scalar left = case_.values.number(smaller, at);
    const Scalar right = case_.values.number(larger, at);
    if (left.is_finite() && right.is_finite())
      ledger_.hints = {std::pair(approximate(left.value()), approximate(right.value())), is_needed};
  }

  void compare(const Assertion& assertion, const Fact& fact, const Indices& at) {
    const Location location = location_of(assertion);
    const std::size_t sites = ledger_.sites.size();
    if (fact.kind == Fact::Kind::member) {
      const Scalar outside = case_.excess_at(fact, at);
      line_for(assertion, fact).at_most(outside, 0, location);
    } else if (fact.left.sort == Sort::point) {
      const Point<T> left = case_.values.point(fact.left, at);
      const Point<T> right = case_.values.point(fact.right, at);
      line_for(assertion, fact).equal(left, right, location);
    } else {
      const Scalar left = case_.side(fact.left, at);
      const Scalar right = case_.side(fact.right, at);
      if (fact.balance && assertion.is(Keyword::show)) give_balanced_sides(fact, at);
      if constexpr (!std::is_same_v<T, double>) {
        const bool is_exact = left.rounding_scale() + right.rounding_scale() == 0 || !has_rounded();
        ledger_.hints.is_exact_tie = fact.kind == Fact::Kind::below && left == right && is_exact;
      }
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
      ledger_.hints = {};
    }
    if (assertion.ahead == 0 || (ledger_.sites.size() == sites && at[0] > assertion.first_k))
      return;
    for (Site& site : ledger_.sites) {
      if (site.location.line == location.line && site.location.file == location.file)
        site.ahead = assertion.ahead;
    }
  }

  const Prepared& prepared_;
  const Theorem& theorem_;
  Given<T>& given_;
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
  // A line may speak of iterates past the horizon: to the end of its range, or of all.
  int K = N;
  std::optional<int> past;
  for (const Assertion& line : theorem.assertions) {
    if (theorem.horizon < 0 || !line.has_k || line.is_at_last_k || !line.is(Keyword::show))
      continue;
    const auto end = [&](int n) {
      return std::min(line.last_k->whole_value(n) + line.ahead, longest_run);
    };
    // Whether it is drawn must not depend on N.
    if (line.last_k && end(1) <= 1 && end(longest_run / 2) <= longest_run / 2) continue;
    if (!past) past = given.integer("K.past", 0, 3);
    const int far = line.last_k ? end(N) : N + std::clamp(3 * N, 60, longest_run);
    K = std::max(K, past == 3 ? far : std::min(far, N + *past));
    if (!line.last_k) K = std::max(K, line.first_k + line.ahead);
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
