#pragma once

#include "grading/assignment.hpp"
#include "grading/results/grades.hpp"
#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

/// Tries the laws of one task in turn. The first that breaks costs the task, and its case is shrunk
/// for the feedback.
Mark mark_task(const Assignment& assignment, std::size_t position, Program& program,
               std::uint64_t seed);

}  // namespace optcheck::grading::detail
