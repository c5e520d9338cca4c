#pragma once

#include "grading/results/grades.hpp"

namespace optcheck::grading::detail {

/// What a lecturer wants to know of a class, beside the marks.
struct Summary {
  Summary(const Assignment& assignment, std::span<const Grade> grades);

  struct TaskResult {
    std::string label;
    int passed = 0;
    double mean = 0;
  };
  std::vector<TaskResult> tasks;

  struct Failure {
    std::string task;
    std::string what;  ///< The law or the status, and the mistake if that was recognised.
    std::vector<std::string> students{};
  };
  std::vector<Failure> failures;  ///< The commonest first.

  /// Marks that may not be what the work deserves: the student, or the whole class, and why.
  std::vector<std::pair<std::string, std::string>> second_looks;
};

}  // namespace optcheck::grading::detail
