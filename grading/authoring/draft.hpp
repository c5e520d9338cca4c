#pragma once

#include "grading/grader.hpp"

namespace optcheck::grading::detail {

struct Draft {
  Files files;          ///< assignment.toml, and the solution as the reference.
  std::string account;  ///< What each definition was taken for, and what could not be inferred.
};

/// Reads the signatures in a Python solution, and tries on each every task that it could answer.
/// A task is drafted only if the solution passes it.
Draft draft_from(const fs::path& solution, const Sandbox& sandbox, Grading grading);

}  // namespace optcheck::grading::detail
