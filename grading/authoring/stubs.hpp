#pragma once

#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

/// A definition that does nothing for each name that the tasks of this file use.
std::string python_stubs(const Assignment& assignment, const std::string& file);
std::string cpp_stubs(const Assignment& assignment);

/// Every line begins with `margin`, and is at most 88 characters long unless one word is longer.
std::string wrapped(std::string_view text, const std::string& margin);

}  // namespace optcheck::grading::detail
