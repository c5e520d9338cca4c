#pragma once

#include "properties/data/instance.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

struct Target;

/// The first k of a line's range is tried if it is at most this.
inline constexpr int last_suspected_k = 200;

/// Cases for the sampler on which an inequality is tightest, the tightest first. There are none if
/// it has no program, or if its measured/bound is not above the ratio that is given.
std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      std::optional<double> ratio = std::nullopt);

/// What the worst-case programs say of each `show` at small k, and at the first of its range, where
/// other values of the numbers are tried too.
struct ShortRuns {
  /// No family has every worst case. These are the exact ones that seem to break a line.
  std::vector<Instance> suspects{};
  /// Why it may be false of a member that is worse than any that is drawn. It is empty if the
  /// programs show that the axioms imply it.
  std::string doubt{};
};

ShortRuns short_runs_of(const Theorem& theorem);

}  // namespace optcheck::properties::detail::thm
