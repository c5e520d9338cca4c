#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// Of a number that has been written out, by the point with that name. Throws Mistake where the
/// chain rule gives none.
Term gradient_of(const Theorem& theorem, const Term& formula, const std::string& point);

}  // namespace optcheck::properties::detail::thm
