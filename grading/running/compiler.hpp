#pragma once

#include "grading/assignment.hpp"
#include "grading/intake/sources.hpp"
#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

/// Builds a C++ submission in `folder`. A function that does not compile is replaced by one that
/// reports the error, so that it costs only the tasks that use it. Throws InputError if the
/// compiler or Eigen is at fault.
Executable compile(const Sources& sources, const Assignment& assignment, const Sandbox& sandbox,
                   const fs::path& folder);

}  // namespace optcheck::grading::detail
