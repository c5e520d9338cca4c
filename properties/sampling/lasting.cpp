// A run that breaks a claim refutes it only if it goes on meeting the hypotheses about every k.

#include "properties/sampling/hypotheses.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// A counterexample must go on meeting a hypothesis about every k for this many more steps.
constexpr int lookahead = 24;
/// And the one that is reported may not clearly break it within this many.
constexpr int long_lookahead = 2000;
/// Its free sequences must go on too. So many further terms are solved for; fewer if each takes
/// many calls of an oracle.
constexpr int most_solved_terms = 300;
constexpr int most_solved_steps = 8;

constexpr const char* broken_later = "a run breaks the claim, but later breaks this hypothesis too";
constexpr const char* no_further_terms =
    "a run breaks the claim, but no further terms were found with which it meets this hypothesis";

bool is_endless(const Assertion& line) { return is_hypothesis(line) && line.has_k && !line.last_k; }

/// Nothing if the run has ended by then. Far out, only a clear breach counts.
std::optional<bool> is_broken_at(Case<Real>& instance, const Assertion& line, int k,
                                 bool is_near) try {
  bool is_broken = false;
  for (const Fact& fact : line.facts) {
    instance.values.in_each_outcome(fact.is_random, [&] {
      const Number<Real> excess = instance.excess_of(fact, k);
      is_broken |= is_near ? !Case<Real>::is_true(fact, excess) : clearly_less(0, excess);
    });
  }
  return is_broken;
} catch (const RunEnded& ending) {
  return ending.lacks_subgradient ? std::optional(true) : std::nullopt;
} catch (const HypothesisNotMet&) {
  return true;  // The interval of a term has become empty.
}

/// The first terms of a free sequence refute nothing if no further ones can meet the hypotheses.
void require_further_terms(const Theorem& theorem, Case<Real>& instance, int K) {
  std::vector<const Assertion*> lines;
  int latest = K;
  for (const Assertion& line : theorem.assertions) {
    if (!is_endless(line) || !needs_free_sequence(theorem, line)) continue;
    lines.push_back(&line);
    latest = std::max(latest, line.first_k + line.ahead);
  }
  instance.continue_sequences();
  int left = theorem.all(Symbol::Kind::function).empty() ? most_solved_terms : most_solved_steps;
  for (int step = K + 1; !lines.empty() && step <= latest + long_lookahead && left > 0; ++step) {
    const std::size_t mark = instance.values.filled().size();
    std::vector<Demand> demands;
    const Assertion* unmet = nullptr;
    for (const Assertion* const line : std::vector(lines)) {
      const int k = step - line->ahead;
      if (k < line->first_k) continue;
      const std::optional<bool> is_broken =
          is_broken_at(instance, *line, k, step <= latest + lookahead);
      if (!is_broken) std::erase(lines, line);
      if (is_broken == true) unmet = line;
      for (const Fact& fact : line->facts) demands.push_back({&fact, k, true});
    }
    if (unmet == nullptr) continue;
    if (!meet_demands(theorem, instance, demands, mark, Movable::terms_of_sequences))
      throw Meaningless(unmet->line.place, no_further_terms);
    if (step > latest) --left;
  }
}

}  // namespace

void require_lasting_hypotheses(const Prepared& prepared, Case<Real>& instance, int K,
                                bool is_reported) {
  const Theorem& theorem = prepared.theorem;
  if (is_reported) require_further_terms(theorem, instance, K);
  for (const Assertion& line : theorem.assertions) {
    if (!is_endless(line) || (is_reported && needs_free_sequence(theorem, line))) continue;
    const int first = std::max(line.first_k, K - line.ahead + 1);
    for (int k = first; k < first + (is_reported ? long_lookahead : lookahead); ++k) {
      const std::optional<bool> is_broken = is_broken_at(instance, line, k, k < first + lookahead);
      if (!is_broken) break;
      if (*is_broken) throw Meaningless(line.line.place, broken_later);
    }
  }
}

}  // namespace optcheck::properties::detail::thm
