#pragma once

#include "properties/programs/program.hpp"

namespace optcheck::properties::detail::thm {

/// The solution of one worst-case program in double, within a budget of work.
struct ExactCase {
  std::vector<Instance> instances{};  ///< For the sampler, the tightest first.
  std::optional<double> ratio{};      ///< measured/bound, if every inequality has been met.
  bool is_a_limit = false;            ///< It is approached as the instance outgrows the constants.
  /// Whether some data breaks it by more than the solver may be off, if the program has settled
  /// that.
  std::optional<bool> breaks_it{};
  std::set<std::string> left_out{};  ///< See Program.
};

/// Empty if there is no such program, or if its measured/bound is not above `floor`.
ExactCase exact_case(const Theorem& theorem, const Target& target, const Assignments& numbers,
                     std::optional<double> floor);

/// No change, and then changes of one number at a time: a worst case may need a long step, or a
/// small μ. Some will not meet the hypotheses.
std::vector<Assignments> numbers_worth_trying(const Theorem& theorem, const Target& target);

/// So that only its programs can tell how bad a member may be.
bool has_few_drawn_members(const Theorem& theorem);

/// The inequalities and equations of the `show`s that a program may stand for.
std::vector<Target> shown_facts(const Theorem& theorem);

}  // namespace optcheck::properties::detail::thm
