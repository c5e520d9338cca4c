#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::statement {

/// Equations that define a term through itself may contradict each other, and then they would prove
/// anything. Throws OutOfReach unless every way from a `let` back to itself lowers the index.
void require_no_circle(const thm::Theorem& theorem);

}  // namespace optcheck::properties::detail::statement
