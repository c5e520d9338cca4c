#pragma once

#include "properties/language/theorem.hpp"

// A − B ≤ 0 says what A ≤ B does, but only the second has a ratio to push up.

namespace optcheck::properties::detail::thm {

/// Of a comparison that subtracts something: its sides with every such term moved across. Nothing
/// if there is none, or a side would be left empty.
std::optional<Balance> balance_of(const Theorem& theorem, const Fact& fact);

}  // namespace optcheck::properties::detail::thm
