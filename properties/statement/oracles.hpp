#pragma once

#include "properties/statement/hypothesis.hpp"

// The files of properties/oracles/, whose README gives their lines.

namespace optcheck::properties::detail::statement {

/// By their roles. `f` is the value of a function.
const kernel::Symbols& oracle_signatures();

/// What the answers of a function, a set or a mirror map are known to be.
Hypotheses facts_of_oracles(const Vocabulary& words, int id);

}  // namespace optcheck::properties::detail::statement
