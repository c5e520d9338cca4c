#pragma once

#include "properties/language/verification.hpp"
#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

/// The version that certificates carry under the key "format".
inline constexpr int certificate_format = 1;

struct Certificate {
  /// The method whose steps the guarantee is said to have, with its step and μ/L as they were
  /// typed.
  std::string method;
  std::string step;
  std::optional<std::string> mu;

  Guarantee guarantee;
  Multipliers multipliers;
};

std::string write_certificate(const Certificate& certificate);

/// Whether its numbers are short enough to be read back.
bool is_within_limits(const Certificate& certificate);

/// Throws InputError with the cause.
Certificate read_certificate(std::string_view text);

/// Checks the multipliers; and, if this program has the method, that the steps are its own.
Verification verify(const Certificate& certificate);

/// As a decimal if that is exact.
std::string rational_text(const Rational& value);

/// "gap <= 0.025*L*R^2".
std::string inequality_text(const Guarantee& guarantee);

}  // namespace optcheck::properties::detail
