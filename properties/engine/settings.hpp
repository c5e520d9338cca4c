#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "properties/claims/ledger.hpp"
#include "properties/data/instance.hpp"

// Use:
//
//   const Result result = examine(claim, {.cases = 200, .digits = 100});

namespace optcheck::properties {

struct Subject;

inline constexpr int least_digits = 30;
inline constexpr int most_digits = 1000;

/// How a claim is examined. The same settings always give the same result.
struct Settings {
  std::uint64_t seed = 1;
  /// Random cases that meet the hypotheses, in double.
  int cases = 1000;
  /// Cases to run again at `digits`, the closest calls first.
  int high_precision_cases = 50;
  int digits = 50;
  /// Scales the number of instances that the worst-case search tries; 0 turns it off.
  int search_effort = 2;
  /// The iterations at which the search looks for the worst case.
  std::vector<int> search_at{1, 2, 3, 5, 10, 20};

  /// The code under test; the library if empty.
  std::shared_ptr<const Subject> subject{};
  /// Fields that every case takes instead of drawing them.
  Instance pinned{};
  Cut cut{};
  /// Called before each run of the claim's body.
  std::function<void()> heartbeat{};

  /// For grading code that iterates to a tolerance: its answers may be off by this part of the
  /// terms compared, and by this much absolutely. Theorems are checked at 0.
  double accuracy = 0;
  /// For code that exists in double alone: what would be run at `digits` is run in double, so
  /// `accuracy` must leave room for rounding.
  bool only_double = false;
  /// Exact worst cases, long runs, and the signs that a claim fails where no sample reaches. A
  /// proof for every k answers all that these ask.
  bool looks_past_the_samples = true;
};

}  // namespace optcheck::properties
