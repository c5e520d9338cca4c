#include "properties/programs/suspects.hpp"

#include "properties/programs/realise.hpp"
#include "properties/programs/stated.hpp"
#include "properties/programs/targets.hpp"
#include "properties/proofs/faces.hpp"
#include "properties/proofs/rounding.hpp"
#include "properties/proofs/working_set.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Of one program, in the units of cost_of_sdp.
constexpr double work_for_a_suspect = 4;

/// With the inequalities taken in as solutions break them. Nothing if measured/bound stays
/// within the ratio without some of them.
std::vector<Configuration> solutions_of(const Inequalities& limited, std::optional<double> ratio) {
  // Larger sides may be 0 or negative, so it is the sides that are compared, and not their ratio.
  const auto is_wanted = [&](const Estimate& estimate) {
    const double larger = estimate.worst.value(limited.at_most_zero.at("scale")) + 1;
    return (!ratio || estimate.worst.value(limited.measure) > *ratio * larger + 1e-8) &&
           estimate.worst.vectors.allFinite();
  };
  std::vector<Configuration> found;
  WorkingSet working(limited);
  for (double work = 0;
       (work += cost_of_sdp(static_cast<int>(working.names().size()), limited.vectors,
                            Precision::plain)) <= work_for_a_suspect;) {
    const std::vector<Estimate> estimates =
        Estimation(limited, working.names(), Estimation::Basis::answers).solve(Precision::plain);
    found.clear();
    for (const Estimate& estimate : estimates) {
      if (is_wanted(estimate)) found.push_back(estimate.worst);
    }
    const bool is_converged = !estimates.empty() && estimates.front().gap < 1e-5;
    if (!is_converged ? !working.add_all()
                      : found.empty() || !working.add_broken(estimates.front(), 1e-7))
      break;
  }
  return found;
}

/// The first of its range at which the hypotheses can be met, as with `assume N >= 10`.
std::optional<int> first_k_of(const Theorem& theorem, int line) {
  for (int k = 0; k <= last_suspected_k; ++k) {
    if (!speaks_of(theorem, theorem.assertions[line], k)) continue;
    if (theorem.horizon < 0 || can_meet_hypotheses(theorem, target_of(theorem, line, 0, k)))
      return k;
  }
  return std::nullopt;
}

void add_worst_instances(const Theorem& theorem, int line, int k, double ratio,
                         std::vector<Instance>& found) {
  const Assertion& show = theorem.assertions[line];
  if (!show.is(Keyword::show) || !speaks_of(theorem, show, k) ||
      (theorem.library && theorem.library->registered != nullptr))
    return;
  for (int fact = 0; fact < std::ssize(show.facts); ++fact) {
    Target target = target_of(theorem, line, fact, k);
    target.is_for_instance = true;
    const bool has_converse =
        show.facts[fact].kind == Fact::Kind::equal && show.facts[fact].left.sort == Sort::number;
    do {
      for (Instance& instance : worst_instances(theorem, target, ratio))
        found.push_back(std::move(instance));
    } while (has_converse && !std::exchange(target.is_converse, true));
  }
}

}  // namespace

std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      std::optional<double> ratio) try {
  const WorkingPrecision precision(proof_digits);
  const Program program = program_meeting_hypotheses(theorem, target, {});
  if (ratio && program.is_squared) *ratio *= *ratio;
  std::vector<Instance> found;
  for (const Configuration& worst : solutions_of(of_limited_size(program.inequalities), ratio))
    found.push_back(instance_of(theorem, target, program, worst));
  return found;
} catch (const InputError&) {
  return {};
}

std::vector<Instance> suspects_for(const Theorem& theorem) {
  std::vector<Instance> suspects;
  for (int line = 0; line < std::ssize(theorem.assertions); ++line) {
    const Assertion& show = theorem.assertions[line];
    std::set<int> ks{0};
    if (show.is(Keyword::show) && (show.has_k || theorem.horizon >= 0))
      ks = {0, 1, 2, 3, 5, first_k_of(theorem, line).value_or(0)};
    for (const int k : ks) add_worst_instances(theorem, line, k, 1, suspects);
  }
  return suspects;
}

std::vector<Instance> instances_worse_than(const Theorem& theorem, int steps, double ratio) {
  std::vector<Instance> found;
  for (int line = 0; line < std::ssize(theorem.assertions); ++line) {
    const Assertion& show = theorem.assertions[line];
    if (show.has_k || theorem.horizon >= 0)
      add_worst_instances(theorem, line, steps - (theorem.horizon < 0 ? show.ahead : 0), ratio,
                          found);
  }
  return found;
}

}  // namespace optcheck::properties::detail::thm
