#include "properties/sampling/hypotheses.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Equations at more k than this are not solved all at once.
constexpr int longest_joint_run = 12;

template <class T>
class Hypotheses {
 public:
  Hypotheses(const Prepared& prepared, Case<T>& instance, int K)
      : prepared_(prepared), theorem_(prepared.theorem), case_(instance), K_(K) {}

  void meet(Ledger& ledger) {
    const std::string* const failed = first_unmet();
    if (failed != nullptr) {
      if (!solve()) throw HypothesisNotMet{failed};
      case_.start_anew(true);
      ledger.breaches.clear();  // Those were of values that were only tried.
      if (const std::string* const still = first_unmet()) throw HypothesisNotMet{still};
      ledger.solved_for = failed;
    }
    ledger.leans_on_tie = failed == nullptr && widest_tie_ > 0;
    ledger.widest_tie = widest_tie_;
    ledger.room = room_;
    const bool is_collapsed = do_points_coincide();
    for (std::size_t i = 0; i < theorem_.assertions.size(); ++i) {
      if (is_hypothesis(theorem_.assertions[i]) &&
          (is_collapsed || (failed == nullptr && tied_.contains(i))))
        ledger.met_trivially.push_back(&prepared_.unmet_assumptions[i]);
    }
  }

 private:
  /// One with k must hold up to `last`; and up to `furthest` if the run goes on, since other lines
  /// are judged there.
  struct Range {
    int first;
    int last;
    int furthest;
  };

  Range range_of(const Assertion& line) {
    if (!line.has_k) return {0, 0, 0};
    if (!line.last_k)  // A stored worst case has data for its own steps only.
      return {line.first_k, K_ - line.ahead,
              std::max(K_ + theorem_.overhang - (case_.is_stored() ? line.ahead : 0),
                       K_ - line.ahead + line.further)};
    const int last = case_.values.whole(*line.last_k);
    return {line.is_at_last_k ? std::max(last, 0) : line.first_k, last, last};
  }

  /// A solver's data is of size 1 or so, and what it leaves of a norm that should be 0 is the root
  /// of its error.
  double room_of(const Number<T>& excess) const {
    const Size<T> terms = std::max<Size<T>>(excess.rounding_scale(), case_.is_stored() ? 500 : 0);
    return static_cast<double>(excess.magnitude() / terms);
  }

  bool is_met(const Fact& fact, int k, bool& has_room) {
    bool is_true = true;
    case_.values.in_each_outcome(fact.is_random, [&] {
      const Number<T> excess = case_.excess_of(fact, k);
      is_true = is_true && Case<T>::is_true(fact, excess);
      widest_tie_ = std::max(widest_tie_, Case<T>::width_of_tie(excess));
      if (fact.kind == Fact::Kind::below && excess.is_finite())
        room_ = std::min(room_, room_of(excess));
      has_room = has_room || fact.kind == Fact::Kind::member || !Case<T>::is_zero(excess);
    });
    return is_true;
  }

  /// Null if there is none. It notes those whose sides are equal throughout.
  const std::string* first_unmet() {
    tied_.clear();
    widest_tie_ = 0;
    room_ = 1;
    case_.certainty = Case<T>::Certainty::established;
    for (std::size_t i = 0; i < theorem_.assertions.size(); ++i) {
      const Assertion& line = theorem_.assertions[i];
      if (!line.is(Keyword::assume)) continue;
      const auto [first, last, furthest] = range_of(line);
      bool has_room = first > last;
      int k = first;
      try {
        for (; k <= furthest; ++k) {
          for (const Fact& fact : line.facts) {
            if (!is_met(fact, k, has_room)) return &prepared_.unmet_assumptions[i];
          }
        }
      } catch (const RunEnded& ending) {
        if (k <= last || ending.lacks_subgradient) return &prepared_.unmet_assumptions[i];
      }
      if (!has_room) tied_.insert(i);
    }
    return nullptr;
  }

  /// A line with k that has a free sequence is met one k at a time, as a line search is. The others
  /// are met together, before those.
  bool solve() {
    if (theorem_.library && theorem_.library->registered != nullptr) return false;
    std::vector<Demand> joint;
    std::map<int, std::vector<Demand>> by_step;
    for (const Assertion& line : theorem_.assertions) {
      if (!line.is(Keyword::assume)) continue;
      const bool is_stepwise =
          line.has_k && !case_.is_stored() && needs_free_sequence(theorem_, line);
      const Range range = range_of(line);
      for (const Fact& fact : line.facts) {
        const bool is_dear =
            range.furthest - range.first > longest_joint_run || fact.kind != Fact::Kind::equal;
        if (!is_stepwise && range.furthest > range.first && is_dear && !case_.is_stored()) continue;
        for (int k = range.first; k <= range.furthest; ++k)
          (is_stepwise ? by_step[k + line.ahead] : joint).push_back({&fact, k, k > range.last});
      }
    }
    if (joint.empty() && by_step.empty()) return false;
    case_.start_anew(false);
    if (!meet_demands(theorem_, case_, joint, case_.problem_mark(), Movable::anything))
      return false;
    std::size_t mark = case_.problem_mark();
    for (const auto& [step, demands] : by_step) {
      if (!meet_demands(theorem_, case_, demands, mark, Movable::terms_of_sequences)) return false;
      mark = case_.values.filled().size();
    }
    return true;
  }

  bool do_points_coincide() {
    std::vector<int> points = theorem_.all(Symbol::Kind::point);
    for (const int id : theorem_.all(Symbol::Kind::minimiser)) points.push_back(id);
    const auto is_at_first = [&](int id) {
      const Point<T> first = case_.values.template remembered<Point<T>>(points[0]);
      return max_norm(first - case_.values.template remembered<Point<T>>(id)) <=
             0x1p-20 * case_.problem().space->length;
    };
    return points.size() > 1 && theorem_.all(Symbol::Kind::points).empty() &&
           std::all_of(points.begin() + 1, points.end(), is_at_first);
  }

  const Prepared& prepared_;
  const Theorem& theorem_;
  Case<T>& case_;
  int K_;
  std::set<std::size_t> tied_;
  long double widest_tie_ = 0;
  double room_ = 1;
};

}  // namespace

bool needs_free_sequence(const Theorem& theorem, const Assertion& line) {
  return std::ranges::any_of(theorem.needs(line), [&](int id) {
    const Symbol& symbol = theorem.symbols[id];
    return symbol.kind == Symbol::Kind::points ||
           (symbol.kind == Symbol::Kind::number && symbol.is_sequence);
  });
}

template <class T>
void meet_hypotheses(const Prepared& prepared, Case<T>& instance, int K, Ledger& ledger) {
  Hypotheses<T>(prepared, instance, K).meet(ledger);
}

template void meet_hypotheses(const Prepared&, Case<double>&, int, Ledger&);
template void meet_hypotheses(const Prepared&, Case<Real>&, int, Ledger&);

}  // namespace optcheck::properties::detail::thm
