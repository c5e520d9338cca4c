#pragma once

#include "properties/engine/runner.hpp"

// Draws stay within a few orders of 1, but a claim is about numbers of every size.

namespace optcheck::properties::detail {

/// The decimal orders by which its fields are past the ranges that they are drawn from, in all.
int digits_of_stretch(const Instance& drawn);

/// Takes these instances and a few plain ones, and makes each free size in turn, and then all of
/// them, very large and very small. Returns one on which the claim is false in high precision.
std::optional<Instance> refutation_at_far_scale(const Runner& runner, std::vector<Instance> starts);

}  // namespace optcheck::properties::detail
