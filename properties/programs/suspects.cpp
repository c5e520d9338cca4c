#include "properties/programs/suspects.hpp"

#include "properties/programs/exact_case.hpp"
#include "properties/programs/stated.hpp"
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

}  // namespace

std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      std::optional<double> ratio) {
  return exact_case(theorem, target, {}, ratio).instances;
}

std::vector<Instance> suspects_for(const Theorem& theorem) {
  std::vector<Instance> suspects;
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
        for (Instance& instance : exact.instances) suspects.push_back(std::move(instance));
      }
    }
  }
  return suspects;
}

}  // namespace optcheck::properties::detail::thm
