#pragma once

#include "properties/engine/runner.hpp"

namespace optcheck::properties::detail {

/// What high precision makes of one instance. Ordered from the mildest.
enum class Finding { not_a_case, sound, undecided, step_broken, statement_broken };

/// A claim that is meant to be false must be so in its statement. Its proof is bound to break.
inline bool refutes(const Claim& claim, Finding finding) {
  return finding == Finding::statement_broken ||
         (finding == Finding::step_broken && claim.expected != Verdict::refuted);
}

struct Judgement {
  Finding finding;
  /// The run that decided, with only the breaches that stand.
  Trial trial;
  /// Why it is undecided.
  std::string doubt{};
};

/// Runs the instance at the working digits. A breach stands only if the same comparison fails again
/// at twice as many, by at least half as much: rounding error would have shrunk by dozens of
/// orders.
Judgement judge(const Runner& runner, const Instance& instance, bool transcribe = false);

/// Whether every comparison is true, strict ones beyond rounding, at some precision and at twice
/// it.
bool is_witness(const Runner& runner, const Instance& instance);

}  // namespace optcheck::properties::detail
