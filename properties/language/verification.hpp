#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

/// The version of the certificates that hold the text of their claim.
inline constexpr int stated_certificate_format = 2;

/// What comes of checking a certificate.
struct Verification {
  std::optional<std::string> flaw;
  std::string statement;  ///< In words, if there is no flaw.
  /// The same, as far as it can be put as claims to be sampled.
  std::vector<std::shared_ptr<const thm::Theorem>> proved{};
};

}  // namespace optcheck::properties::detail
