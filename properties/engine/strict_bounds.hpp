#pragma once

#include "properties/engine/runner.hpp"

// A strict inequality may be false at one point alone, which no draw hits. These are the signs.

namespace optcheck::properties::detail {

/// A true strict bound is approached only as some strict hypothesis is about to fail.
bool attains_strict_bound(const Ledger& ledger);

/// An equation at each k, such as an exact line search, is met only to some accuracy. So the run
/// that has equal sides may be out of reach, and one that comes close has to stand for it.
bool has_equation_at_each_step(const Claim& claim);

/// The sides all but meet on this instance, and part again to both sides of it, as those of
/// a + 2/a > 2√2 do near a = √2. Those of eᵃ > 1 + a meet only toward the open end a = 0.
bool touches_strict_bound(const Runner& runner, const Instance& instance, std::optional<int> k);
inline constexpr const char* touching_reason =
    "the search brings its sides together at an inner point, and the inequality is strict";

}  // namespace optcheck::properties::detail
