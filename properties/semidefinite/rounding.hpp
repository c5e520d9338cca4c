#pragma once

#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

/// The digits at which methods are traced and bounds evaluated.
inline constexpr int proof_digits = 100;

/// The decimals that stand in for an irrational coefficient.
inline constexpr int rounded_decimals = 20;

Rational exact_value(const Real& value);
Real real_value(const Rational& value);

/// The fraction with a denominator up to 1e30 that the value is to 85 digits, if there is one.
std::optional<Rational> recognised(const Real& value);

/// To `rounded_decimals`.
Rational rounded_down(const Real& value);

/// The recognised fraction, or else the value rounded down.
Rational rational_near(const Real& value);

/// To ten significant digits, so that the bound which is printed is the one that is proved.
Rational rounded_up(const Rational& positive);

}  // namespace optcheck::properties::detail
