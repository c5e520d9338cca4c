#pragma once

#include "properties/bounds/parsed_bound.hpp"
#include "properties/semidefinite/trace.hpp"

namespace optcheck::properties::detail {

inline constexpr int largest_proved_k = largest_k;

/// How near a concrete problem must come to a certificate for the worst case to be settled.
inline constexpr double settled_within = 1e-4;

/// A bound at one k, with every constant at 1.
struct Question {
  ParsedBound bound;    ///< At that one k.
  Claim claim;          ///< That the bound holds there.
  Guarantee guarantee;  ///< Without its bound.
  bool is_rounded;

  /// What the bound allows, as a multiple of the scale. It errs low, by a relative 1e-80.
  Rational allowed;

  bool is_squared = false;  ///< The bound is on a norm, and the guarantee on its square.
  bool reads_mu = false;    ///< No μ/L was given, and the method's steps depend on it.
  double first_step = 1;

  int k() const { return static_cast<int>(guarantee.scheme.iterates.size()); }

  /// The guarantee's measure on a run whose measured/bound is this.
  double measure_at(double ratio) const {
    return allowed.get_d() * ratio * (is_squared ? ratio : 1);
  }
};

/// How the step is read. A proof is for L = G = R = D = 1, and holds for other values only if the
/// step scales with them.
enum class Units { must_scale, all_one };

/// For a k ≥ 1 of its range. Throws InputError, with the reason, for a bound that no program can
/// settle.
Question question_of(const ParsedBound& bound, int k, Units units);
/// The same, for a bound that has not been read and whose own range does not count.
Question question_at(Bound bound, int k, Units units);

/// `measure <= scale`, for the scale that the method's theorems use.
Bound plain_bound(const std::string& method, const std::string& measure);

}  // namespace optcheck::properties::detail
