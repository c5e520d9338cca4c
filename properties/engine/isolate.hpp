#pragma once

#include <chrono>
#include <span>

#include "properties/engine/result.hpp"
#include "properties/engine/settings.hpp"

// Use:
//
//   const std::array claims{&claim};
//   const std::vector<Result> results = examine_isolated(claims, {}, {.jobs = 2});

namespace optcheck::properties {

struct Isolation {
  int jobs = 1;
  /// How long one run of a claim's body may take before the claim is taken to hang.
  std::chrono::seconds patience{60};
  /// Called with each result as it arrives.
  std::function<void(const Result&)> on_result{};
};

/// Examines each claim in a process of its own. One that crashes, exits or hangs comes back
/// inconclusive with that reason. Results are in the order of the claims, whatever the jobs.
std::vector<Result> examine_isolated(std::span<const Claim* const> claims, const Settings& settings,
                                     const Isolation& isolation = {});

}  // namespace optcheck::properties
