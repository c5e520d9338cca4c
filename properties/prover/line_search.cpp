#include "properties/prover/line_search.hpp"

#include <fmt/format.h>

#include <utility>

#include "properties/prover/weights.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using windows::Derivation;
using windows::Obligation;
using windows::Restriction;
using windows::Span;
using windows::text_of;

constexpr std::size_t most_weights = 20;
constexpr std::size_t most_restrictions = 4;
constexpr int orders_tried = 4;

/// Lines first, since the proof is the author's. Then, as `order` says, the plain axioms or the
/// strong ones; and among those that are alike, the ones that share most unknowns with the goal.
std::vector<int> by_preference(const Obligation& obligation, const std::vector<kernel::Form>& forms,
                               int order) {
  const std::vector<windows::Fact>& facts = obligation.window->unknowns.facts();
  std::vector<int> wanted;
  std::set<std::string> keys;
  for (int i = 0; i < std::ssize(facts); ++i) {
    if (keys.insert(facts[i].key()).second && !forms[i].terms.empty()) wanted.push_back(i);
  }
  if (order < 2) std::reverse(wanted.begin(), wanted.end());
  const auto rank = [&](int i) {
    const bool is_strong = facts[i].reason == "the change of gradient";
    const auto is_foreign = [&](const auto& term) {
      return term.first.first < 0 && !obligation.goal.terms.contains(term.first);
    };
    const auto foreign =
        order < 2 && facts[i].is_axiom
            ? std::count_if(forms[i].terms.begin(), forms[i].terms.end(), is_foreign)
            : 0;
    return std::tuple(facts[i].is_axiom || is_number(forms[i]),
                      facts[i].is_axiom && is_strong == (order % 2 == 0), foreign);
  };
  std::stable_sort(wanted.begin(), wanted.end(), [&](int a, int b) { return rank(a) < rank(b); });
  return wanted;
}

Derivation written_out(const Obligation& obligation, Span span, const std::vector<int>& chosen,
                       const Identity& identity) {
  const tactics::Field& field = obligation.window->field;
  const windows::Unknowns& unknowns = obligation.window->unknowns;
  Derivation derivation{.span = span, .rest = text_of(field, identity.rest)};
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (!identity.weights[i].is_zero())
      derivation.weights.emplace_back(unknowns.facts()[chosen[i]].key(),
                                      text_of(field, identity.weights[i]));
  }
  for (const auto& [weight, vector] : identity.squares) {
    windows::Square& square =
        derivation.squares.emplace_back(windows::Square{text_of(field, weight), {}});
    for (const auto& [i, coefficient] : vector.terms)
      square.terms.emplace_back(unknowns.vector_names()[i], text_of(field, coefficient));
  }
  return derivation;
}

/// That a minimum is at most each term is no help where it must be large.
std::optional<Restriction> fork_in_goal(const Obligation& obligation) {
  for (const windows::Fork& fork : obligation.window->forks) {
    if (obligation.window->field.signs(obligation.goal.coefficient(fork.minimum)).positive)
      return fork.cases.restriction;
  }
  return std::nullopt;
}

class DutySearch {
 public:
  DutySearch(const thm::Theorem& theorem, const windows::Duty& duty, Budget& budget)
      : theorem_(theorem), duty_(duty), budget_(budget) {}

  std::optional<Derivation> run(const std::vector<Restriction>& restrictions = {}) {
    std::size_t facts_before = 0;
    std::optional<Restriction> fork;
    for (const Span span : {Span::near, Span::far, Span::none}) {
      try {
        const Obligation obligation(theorem_, duty_, span, restrictions);
        const std::size_t count = obligation.window->unknowns.facts().size();
        budget_.spend(2e-4 * static_cast<double>(count));
        if (count > most_facts)
          throw kernel::OutOfReach{
              fmt::format("it has more than the limit of {} facts about its points", most_facts)};
        if (std::exchange(facts_before, count) == count && span != Span::near) continue;
        was_posed = true;
        if (std::optional<Derivation> found = derive(obligation, span, restrictions)) return found;
        can_be_rearranged = can_be_rearranged || obligation.can_be_rearranged;
        if (!fork) fork = fork_in_goal(obligation);
      } catch (const kernel::OutOfReach& failure) {
        if (obstacle.empty()) obstacle = failure.reason;
      }
    }
    return fork && restrictions.size() < most_restrictions ? by_cases(*fork, restrictions)
                                                           : std::nullopt;
  }

  std::string obstacle;
  bool was_posed = false;
  bool can_be_rearranged = false;

 private:
  /// A goal and the facts of its window, as the search sees them.
  struct Problem {
    kernel::Form goal;
    std::vector<kernel::Form> facts{};
    bool has_norms_written_out = false;
  };

  std::optional<Derivation> by_cases(const Restriction& fork,
                                     std::vector<Restriction> restrictions) {
    Derivation whole{.end = fork};
    restrictions.push_back(fork);
    for (const bool is_first : {true, false}) {
      restrictions.back().is_at_end = is_first;
      std::optional<Derivation> found = run(restrictions);
      if (!found) return std::nullopt;
      whole.cases.push_back(*std::move(found));
    }
    return whole;
  }

  /// At a sample, the square of a norm that has a name is just a number, and may happen to be large
  /// enough. So it is also tried as the inner product that it is.
  std::optional<Derivation> derive(const Obligation& obligation, Span span,
                                   const std::vector<Restriction>& restrictions) {
    const windows::Window& window = *obligation.window;
    Problem problem{obligation.goal};
    for (const windows::Fact& fact : window.unknowns.facts()) problem.facts.push_back(fact.form());
    if (auto found = solve(problem, obligation, span, restrictions)) return found;

    const auto write_out = [&](kernel::Form& form) {
      const kernel::Form before = std::exchange(form, window.with_norms_written_out(form));
      return !(form == before);
    };
    const bool has_goal_changed = write_out(problem.goal);
    if (std::ranges::count_if(problem.facts, write_out) == 0 && !has_goal_changed)
      return std::nullopt;
    problem.has_norms_written_out = true;
    return solve(problem, obligation, span, restrictions);
  }

  std::optional<Derivation> solve(const Problem& problem, const Obligation& obligation, Span span,
                                  const std::vector<Restriction>& restrictions) {
    for (const std::vector<Values>& samples :
         sets_of_samples(obligation.window->field, problem.facts, problem.goal)) {
      if (auto found = solve_from(samples, problem, obligation, span, restrictions)) return found;
    }
    return std::nullopt;
  }

  /// Adds the facts which say what the squares of the norms are.
  static void account_for_norms(const Obligation& obligation, std::vector<int>& chosen,
                                Identity& identity) {
    const windows::Window& window = *obligation.window;
    kernel::Form left_over = obligation.goal - kernel::constant_form(identity.rest);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      left_over = left_over - identity.weights[i] * window.unknowns.facts()[chosen[i]].form();
    std::vector<std::pair<int, kernel::Exact>> roots;
    window.with_norms_written_out(left_over, &roots);
    for (const auto& [fact, weight] : roots) {
      chosen.push_back(fact);
      identity.weights.push_back(weight);
    }
  }

  /// A strict goal must have a little left over, which a strict fact can give.
  static Problem with_margins(Problem problem, const auto& is_strict) {
    const auto one_in = [](int many) { return kernel::constant_form(kernel::Exact(1) / many); };
    if (!is_number(problem.goal)) problem.goal = problem.goal - one_in(500'000);
    for (std::size_t i = 0; i < problem.facts.size(); ++i) {
      if (is_strict(i)) problem.facts[i] = problem.facts[i] - one_in(50);
    }
    return problem;
  }

  std::optional<Derivation> solve_from(const std::vector<Values>& samples, const Problem& problem,
                                       const Obligation& obligation, Span span,
                                       const std::vector<Restriction>& restrictions) {
    tactics::Field& field = obligation.window->field;
    const std::vector<kernel::Form>& forms = problem.facts;
    const auto is_strict = [&](std::size_t fact) {
      return obligation.window->unknowns.facts()[fact].source.is_strict;
    };
    const Problem numerical = obligation.is_strict ? with_margins(problem, is_strict) : problem;
    const Chooser chooser(*obligation.window, numerical.goal, numerical.facts, samples, budget_);

    std::vector<int> unknowns;
    std::set<std::set<int>> tried;
    for (int order = 0; order < orders_tried; ++order) {
      std::optional<std::vector<int>> chosen =
          chooser.fewest(by_preference(obligation, forms, order));
      if (!chosen) break;
      if (chosen->size() > most_weights || !tried.emplace(chosen->begin(), chosen->end()).second)
        continue;
      while (unknowns.size() < chosen->size())
        unknowns.push_back(field.add({"?"}).numerator().last_variable());
      Values guide = samples[0];
      guide.resize(unknowns.empty() ? guide.size() : unknowns.front());
      for (const double weight : chooser.weights(*chosen)) guide.push_back(weight);
      std::vector<kernel::Form> facts;
      Strictness strictness;
      if (obligation.is_strict) strictness.emplace();
      for (const int fact : *chosen) {
        if (strictness && is_strict(fact)) strictness->push_back(facts.size());
        facts.push_back(forms[fact]);
      }

      auto identity = identity_for(field, problem.goal, strictness, facts,
                                   {unknowns.begin(), unknowns.begin() + std::ssize(facts)},
                                   samples, guide, budget_);
      if (!identity) continue;
      if (problem.has_norms_written_out) account_for_norms(obligation, *chosen, *identity);
      Derivation derivation = written_out(obligation, span, *chosen, *identity);
      derivation.is_rearranged = duty_.is_rearranged;
      if (!flaw_in(obligation, derivation)) return derivation;
      if (auto split = with_cases(derivation, obligation.window->closed_ends, restrictions))
        return split;
    }
    return std::nullopt;
  }

  /// A denominator may vanish at closed ends. Those that matter are derived on their own.
  std::optional<Derivation> with_cases(const Derivation& inside,
                                       const std::vector<windows::ClosedEnd>& closed,
                                       std::vector<Restriction> restrictions) {
    std::vector<Restriction> ends;
    std::ranges::transform(closed, std::back_inserter(ends), &windows::ClosedEnd::restriction);
    const auto holds_without = [&](const std::vector<Restriction>& some) {
      std::vector<Restriction> all = restrictions;
      all.insert(all.end(), some.begin(), some.end());
      return !flaw_in(Obligation(theorem_, duty_, inside.span, all), inside);
    };
    if (!holds_without(ends)) return std::nullopt;
    for (std::size_t i = ends.size(); i-- > 0;) {
      std::vector<Restriction> fewer = ends;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (holds_without(fewer)) ends = std::move(fewer);
    }
    if (restrictions.size() + ends.size() > most_restrictions) return std::nullopt;

    std::vector<Derivation> at_ends;
    for (const Restriction& end : ends) {
      restrictions.push_back({end.variable, end.is_upper, true});
      std::optional<Derivation> found = run(restrictions);
      if (!found) return std::nullopt;
      at_ends.push_back(std::move(*found));
      restrictions.back().is_at_end = false;
    }
    Derivation whole = inside;
    for (std::size_t i = ends.size(); i-- > 0;)
      whole = {.end = ends[i], .cases = {at_ends[i], whole}};
    return whole;
  }

  const thm::Theorem& theorem_;
  const windows::Duty& duty_;
  Budget& budget_;
};

bool may_go_by_induction(const thm::Assertion& line) {
  return line.has_k && !line.is_at_last_k && !line.line.is_by_induction;
}

/// The assertions are in the order of their lines.
thm::Theorem by_induction(thm::Theorem theorem, int line) {
  theorem.assertions[line].line.is_by_induction = true;
  for (thm::Line& written : theorem.block.lines) {
    if (written.is_assertion() && line-- == 0) written.is_by_induction = true;
  }
  return theorem;
}

std::optional<windows::LineProof> prove_line(const thm::Theorem& theorem, int line, Budget& budget,
                                             std::string& reason) {
  const thm::Assertion& assertion = theorem.assertions[line];
  for (const bool is_stepped : {false, true}) {
    if (is_stepped && !may_go_by_induction(assertion)) break;
    const std::vector<windows::Duty> duties = windows::duties_of(theorem, line, is_stepped);
    windows::LineProof proof{is_stepped};
    for (const windows::Duty& duty : duties) {
      DutySearch search(theorem, duty, budget);
      std::optional<Derivation> found = search.run();
      if (!found && search.can_be_rearranged) {
        windows::Duty rearranged = duty;
        rearranged.is_rearranged = true;
        found = DutySearch(theorem, rearranged, budget).run();
      }
      if (found) {
        proof.derivations.push_back(std::move(*found));
        continue;
      }
      if (is_stepped) break;
      const bool is_induction = assertion.line.is_by_induction && assertion.has_k;
      reason =
          !search.was_posed
              ? "it is beyond the prover: " + search.obstacle
              : fmt::format(
                    "{} does not follow from the lines above it; a line may be missing before it",
                    !is_induction     ? "it"
                    : duty.has_itself ? "its step from k to k + 1"
                                      : "its base case");
      break;
    }
    if (proof.derivations.size() == duties.size()) return proof;
  }
  return std::nullopt;
}

}  // namespace

std::optional<windows::LineProof> derive_line(thm::Theorem& theorem, int line, Budget& budget,
                                              std::string& reason) try {
  std::optional<windows::LineProof> proof = prove_line(theorem, line, budget, reason);
  if (!proof && may_go_by_induction(theorem.assertions[line])) {
    thm::Theorem inductive = by_induction(theorem, line);
    if (std::string ignored; (proof = prove_line(inductive, line, budget, ignored)))
      theorem = std::move(inductive);
  }
  if (proof) windows::require_recurrences_of(theorem, line);
  return proof;
} catch (const kernel::OutOfReach& failure) {
  reason = "it is beyond the prover: " + failure.reason;
  return std::nullopt;
}

}  // namespace optcheck::properties::detail::prover
