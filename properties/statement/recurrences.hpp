#pragma once

#include "properties/statement/vocabulary.hpp"

namespace optcheck::properties::detail::statement {

/// That the starts and the rule of each recurrence which a line needs have values, as far as the
/// line reads it. Each term is made of earlier ones, so then all those terms have.
std::vector<Term> recurrences_go_on(const Vocabulary& words, const thm::Assertion& line);

}  // namespace optcheck::properties::detail::statement
