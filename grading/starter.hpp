#pragma once

#include <map>

#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

/// Contents by file name.
using Files = std::map<std::string, std::string>;

/// The handout, a file of stubs, and the adapter if there is one.
Files starter_files(const Assignment& assignment, Language language);

/// A small assignment to edit, with an adapter and a reference solution.
Files new_assignment_files();

}  // namespace optcheck::grading::detail
