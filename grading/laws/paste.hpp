#pragma once

#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

/// Indented lines that make these calls below the student's own code, and print the last answer.
/// `name` is the one that the student's function has.
std::string paste_of(const Task& task, const std::string& name, Language language,
                     const std::vector<std::vector<Value>>& calls);

}  // namespace optcheck::grading::detail
