#pragma once

#include <gmpxx.h>

#include "properties/language/syntax.hpp"

// A claim with a ? in its bound asks for the least constant that can stand there.

namespace optcheck::properties::detail::thm {

bool has_open_constant(const Block& block);

/// Whether its show has ?^k, and not ? alone, as a factor of the larger side. Throws Mistake if it
/// has neither, or has the ? in a hypothesis.
bool asks_for_rate(const Block& block);

Block with_constant(Block block, const mpq_class& value);

}  // namespace optcheck::properties::detail::thm
