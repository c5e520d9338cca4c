#pragma once

#include "grading/assignment.hpp"

namespace optcheck::grading::detail {

/// The files that students fill in.
Files blank_answers(const Assignment& assignment, Language language);

/// Those, the handout, and what a student needs to grade their own work. It has no proof.
Files starter_files(const Assignment& assignment, Language language);

/// A small assignment to edit, with an adapter and a reference solution.
Files new_assignment_files();

}  // namespace optcheck::grading::detail
