#pragma once

#include "properties/proofs/guarantee.hpp"

namespace optcheck::properties::detail {

/// The program's size grows as the fourth power of this, and the time to solve it as the sixth.
inline constexpr int most_calls = 60;

struct Trace {
  Scheme scheme;
  bool is_rounded;  ///< Some coefficient is no plain fraction, and has been rounded.
};

/// Runs k steps of the method's own code on oracles that answer each call with a fresh basis
/// vector. Throws InputError if it is not a fixed-step method.
Trace trace(const Method& method, const std::vector<Real>& steps, const Real& mu);

}  // namespace optcheck::properties::detail
