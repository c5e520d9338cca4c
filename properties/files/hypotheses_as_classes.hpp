#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// A hypothesis `for all` that is about one function or set and nothing else is the axiom of a
/// class. As one, members are drawn that are known to keep it, and a worst-case program states it.
Theorem with_hypotheses_as_classes(Theorem theorem);

}  // namespace optcheck::properties::detail::thm
