#include "properties/programs/suspects.hpp"

#include <fmt/format.h>

#include "properties/language/axioms.hpp"
#include "properties/programs/exact_case.hpp"
#include "properties/programs/targets.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Other values of the numbers are tried at the first k of a range, if it is at most this.
constexpr int last_varied_k = 20;

/// The first of its range at which the hypotheses can be met, as with `assume N >= 10`.
int first_k_of(const Theorem& theorem, Target target) {
  for (target.k = 0; target.k <= last_suspected_k; ++target.k) {
    if (!speaks_of(theorem, theorem.assertions[target.assertion], target.k)) continue;
    if (theorem.horizon < 0 || can_meet_hypotheses(theorem, target)) return target.k;
  }
  return 0;
}

std::string doubt_from(const Assertion& show, int k, const ExactCase& exact) {
  return fmt::format(
      "the axioms of its classes, at the points that it names, do not imply line {}{}{}{}. No "
      "member that was drawn breaks it, and the data that does may come from none",
      show.line_number, show.has_k ? fmt::format(" at k = {}", k) : "",
      exact.left_out.empty() ? "" : ", if one leaves out " + *exact.left_out.begin(),
      exact.ratio ? fmt::format(": they allow measured/bound to be {:.6g}", *exact.ratio) : "");
}

/// Calls `take` with each target and its solution.
void solve_short_runs(const Theorem& theorem, const auto& take) {
  for (Target target : shown_facts(theorem)) {
    const Assertion& show = theorem.assertions[target.assertion];
    const double floor = show.facts[target.fact].kind == Fact::Kind::below ? 1 - 1e-4 : 1;
    const bool has_run = show.has_k || theorem.horizon >= 0;
    const int first = has_run ? first_k_of(theorem, target) : 0;
    for (const int k : has_run ? std::set{0, 1, 2, 3, 5, first} : std::set{0}) {
      if (!speaks_of(theorem, show, target.k = k)) continue;
      for (const Assignments& numbers : k == first && k <= last_varied_k
                                            ? numbers_worth_trying(theorem, target)
                                            : std::vector<Assignments>(1)) {
        ExactCase exact = exact_case(theorem, target, numbers, floor);
        if (floor < 1 && exact.is_a_limit) exact = exact_case(theorem, target, numbers, 1);
        take(target, std::move(exact));
      }
    }
  }
}

}  // namespace

std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      std::optional<double> ratio) {
  return exact_case(theorem, target, {}, ratio).instances;
}

ShortRuns short_runs_of(const Theorem& theorem) {
  ShortRuns runs;
  std::string doubt;
  const bool is_thinly_drawn = has_few_drawn_members(theorem);
  std::set<std::pair<int, int>> implied;
  solve_short_runs(theorem, [&](const Target& target, ExactCase exact) {
    if (exact.breaks_it == false) implied.emplace(target.assertion, target.fact);
    if (exact.breaks_it == true && doubt.empty() &&
        (is_thinly_drawn || theorem.has_noise() ||
         (exact.left_out.empty() && has_members_for_any_data(theorem))))
      doubt = doubt_from(theorem.assertions[target.assertion], target.k, exact);
    std::ranges::move(exact.instances, std::back_inserter(runs.suspects));
  });
  for (const Target& target : shown_facts(theorem)) {
    if (is_thinly_drawn && doubt.empty() && !implied.contains({target.assertion, target.fact}))
      doubt = fmt::format(
          "no member that was drawn breaks line {}, but those are of few shapes, and neither a "
          "proof nor a worst-case program shows that the axioms of its classes imply it",
          theorem.assertions[target.assertion].line_number);
  }
  runs.doubt = std::move(doubt);
  return runs;
}

}  // namespace optcheck::properties::detail::thm
