#pragma once

#include "properties/data/instance.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

struct Target;

/// The first k of a line's range is tried if it is at most this.
inline constexpr int last_suspected_k = 50;

/// Cases for the sampler on which an inequality is tightest, the tightest first. There are none if
/// it has no program.
std::vector<Instance> worst_instances(const Theorem& theorem, const Target& target,
                                      bool only_if_false);

/// No family has every worst case. These are the exact ones of each `show` that they seem to break:
/// at small k and at the first of its range, and at the usual values of the numbers.
std::vector<Instance> suspects_for(const Theorem& theorem);

}  // namespace optcheck::properties::detail::thm
