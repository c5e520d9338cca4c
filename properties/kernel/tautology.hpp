#pragma once

#include "properties/kernel/term.hpp"

namespace optcheck::properties::detail::kernel {

/// Whether the goal is true whenever the premises are, whatever the truth of their atoms. Of
/// numbers, a < b is "not b ≤ a", and a = b is "a ≤ b and b ≤ a".
bool follows_by_logic(const Term& goal, const std::vector<Term>& premises);

}  // namespace optcheck::properties::detail::kernel
