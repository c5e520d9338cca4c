#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// The one claim of a text that takes no method from elsewhere, as that of a certificate. Throws
/// InputError.
Theorem theorem_in_certificate(const std::string& text);

}  // namespace optcheck::properties::detail::thm
