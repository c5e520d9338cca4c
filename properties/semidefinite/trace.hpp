#pragma once

#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

/// The time to solve a program and to verify its certificate grows as the cube of this, at least.
inline constexpr int most_calls = 400;

struct Trace {
  Scheme scheme;
  bool is_rounded;  ///< Some coefficient is no plain fraction, and has been rounded.
};

/// Runs k steps of the method's own code on oracles that answer each call with a fresh basis
/// vector. Throws InputError if it is not a fixed-step method.
Trace trace(const Method& method, const std::vector<Real>& steps, const Real& mu);

/// Whether the method's code does anything else when it is told a μ/L other than 0.
bool depends_on_mu(const Method& method, const std::vector<Real>& steps);

}  // namespace optcheck::properties::detail
