#include "properties/programs/exact_case.hpp"

#include "properties/engine/watchdog.hpp"
#include "properties/language/axioms.hpp"
#include "properties/programs/realise.hpp"
#include "properties/programs/targets.hpp"
#include "properties/semidefinite/faces.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/semidefinite/working_set.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Of one program, in the units of cost_of_sdp.
constexpr double work_for_a_case = 4;

struct Solutions {
  std::vector<Configuration> found;
  bool meet_all = false;
  bool is_unbounded = false;  ///< No multipliers make the values cancel.
};

double larger_side_at(const Inequalities& inequalities, const Configuration& point) {
  return point.value(inequalities.at_most_zero.at("scale")) + 1;
}

/// With the inequalities taken in as solutions break them. Nothing if measured/bound stays
/// within the floor without some of them.
Solutions solutions_of(const Inequalities& limited, std::optional<double> floor) {
  // Larger sides may be 0 or negative, so it is the sides that are compared, and not their ratio.
  const auto is_wanted = [&](const Configuration& worst) {
    return (!floor ||
            worst.value(limited.measure) > *floor * larger_side_at(limited, worst) + 1e-8) &&
           worst.vectors.allFinite();
  };
  Solutions solutions;
  WorkingSet working(limited);
  for (double work = work_for_a_case; working.cost(Precision::plain) <= work;) {
    give_sign_of_life();
    const std::vector<Estimate> estimates = working.solve(Precision::plain, work);
    solutions.found.clear();
    for (const Estimate& estimate : estimates) {
      if (is_wanted(estimate.worst)) solutions.found.push_back(estimate.worst);
    }
    const bool is_converged = !estimates.empty() && estimates.front().gap < 1e-5;
    if (!is_converged ? working.add_all()
                      : !solutions.found.empty() && working.add_broken(estimates.front(), 1e-7))
      continue;
    solutions.is_unbounded = estimates.empty();
    solutions.meet_all = !estimates.empty() && estimates.front().gap < 1e-3;
    break;
  }
  return solutions;
}

/// Where the limit on the size keeps both sides small, the largest measure says nothing of the
/// larger side. So it is their difference that is made largest: plus 1, since the solver's gap is a
/// share of the value, and a tight claim would have the value 0.
std::optional<bool> is_broken_at_small_sides(Inequalities limited) {
  limited.measure.add(-1, limited.at_most_zero.at("scale"));
  const Solutions solutions = solutions_of(limited, std::nullopt);
  if (!solutions.meet_all || solutions.found.empty()) return std::nullopt;
  return solutions.found[0].value(limited.measure) > 1 + 1e-4;
}

}  // namespace

/// In a sum or on a set, a function may dip below its tangent at x*. Those that are drawn do not,
/// so that x* is known to be the minimiser.
bool has_few_drawn_members(const Theorem& theorem) {
  return has_own_classes(theorem) ||
         (theorem.minimises_nonconvex() && !theorem.is_alone(theorem.objective[0]));
}

ExactCase exact_case(const Theorem& theorem, const Target& target, const Assignments& numbers,
                     std::optional<double> floor) try {
  const WorkingPrecision precision(proof_digits);
  const Program program = program_meeting_hypotheses(theorem, target, numbers);
  const double power = program.is_squared ? 2 : 1;
  if (floor) floor = std::pow(*floor, power);
  const Inequalities limited = of_limited_size(program.inequalities);
  const auto [found, meet_all, is_unbounded] = solutions_of(limited, floor);
  ExactCase exact;
  for (const Configuration& worst : found)
    exact.instances.push_back(instance_of(theorem, target, program, worst));
  if (meet_all && !found.empty() && larger_side_at(limited, found[0]) > 1e-3)
    exact.ratio =
        std::pow(found[0].value(limited.measure) / larger_side_at(limited, found[0]), 1 / power);
  exact.left_out = program.left_out;
  if (is_unbounded || meet_all)
    exact.breaks_it = is_unbounded ||
                      (!found.empty() &&
                       found[0].value(limited.measure) > larger_side_at(limited, found[0]) + 1e-5);
  if (exact.breaks_it != true && has_few_drawn_members(theorem))
    exact.breaks_it = is_broken_at_small_sides(limited);
  exact.is_a_limit = program.unit && !found.empty() && found[0].scalars[*program.unit] < 1e-3;
  return exact;
} catch (const InputError&) {
  return {};
}

std::vector<Assignments> numbers_worth_trying(const Theorem& theorem, const Target& target) try {
  std::vector<Assignments> all(1);
  std::map<std::string, Rational> usual = program_meeting_hypotheses(theorem, target, {}).numbers;
  usual.erase("R");
  std::vector<Rational> factors{32, Rational(7, 4), Rational(1, 8)};
  // The members that are drawn of a class of one's own may be far from its worst.
  if (has_own_classes(theorem))
    factors.insert(factors.end(), {Rational(1, 2), Rational(1, 1024), -1});
  for (const auto& [name, value] : usual) {
    // The other constants of the built-in classes only set the units.
    const Symbol& number = theorem.symbols[theorem.find(name)];
    const bool may_matter =
        number.kind != Symbol::Kind::constant
            ? number.kind == Symbol::Kind::number
            : has_own_classes(theorem) ||
                  Class::is_named(theorem.symbols[number.within].traits.mu, theorem.find(name));
    if (value == 0 || !may_matter) continue;
    for (const Rational& factor : factors)
      all.push_back({{name, Rational(value * factor).get_str()}});
  }
  return all;
} catch (const InputError&) {
  return {};
}

std::vector<Target> shown_facts(const Theorem& theorem) {
  std::vector<Target> targets;
  if (theorem.library && theorem.library->registered != nullptr) return targets;
  for (int line = 0; line < std::ssize(theorem.assertions); ++line) {
    const Assertion& show = theorem.assertions[line];
    for (int fact = 0; show.is(Keyword::show) && fact < std::ssize(show.facts); ++fact) {
      targets.push_back(target_of(theorem, line, fact, 0));
      targets.back().is_for_instance = true;
      if (show.facts[fact].kind != Fact::Kind::equal || show.facts[fact].left.sort != Sort::number)
        continue;
      targets.push_back(targets.back());
      targets.back().is_converse = true;
    }
  }
  return targets;
}

}  // namespace optcheck::properties::detail::thm
