#pragma once

#include "grading/assignment.hpp"
#include "grading/definition/section.hpp"
#include "grading/definition/statements.hpp"

namespace optcheck::grading::detail {

/// What the top of an assignment.toml gives to each of its tasks.
struct TaskContext {
  const Assignment& assignment;  ///< With the tasks so far.
  std::string visibility;
  std::vector<Binding> objects;
  /// Reads the theorem files, which few assignments need.
  std::function<const Statements&()> statements;
};

/// One [[task]].
Task read_task(Section section, const TaskContext& context);

}  // namespace optcheck::grading::detail
