#pragma once

#include "grading/results/folder.hpp"
#include "grading/running/sandbox.hpp"

namespace optcheck::grading::detail {

struct Grading {
  std::uint64_t seed;
  int jobs;
  std::optional<std::string> python;
  const ResultsFolder* folder = nullptr;
  bool resumes = false;  ///< Takes the marks that the folder has for unchanged submissions.

  /// Called as each submission ends. It may throw to stop the run.
  std::function<void(const Submission&)> on_done = [](const Submission& /*done*/) {};

  /// Called before each task with the marks so far, in the process that grades the submission.
  std::function<void(const Grade&)> on_progress = [](const Grade& /*unfinished*/) {};

  /// See Marker::Care. In an audit each submission has the seed after that of the one before.
  bool is_audit = false;
  bool is_glance = false;
};

struct GradedClass {
  std::vector<Grade> grades;  ///< In the order of the submissions.

  /// Submissions on which the grader itself broke down, with the cause. They have no grade.
  std::vector<std::string> breakdowns;
  /// Likewise those with a proof on which the kernel and the sampler disagree.
  std::vector<std::string> disagreements;
};

/// What stands for each task until it has been marked.
Marks unreached_marks(const Assignment& assignment);

/// Throws InputError for a fault of the set-up, such as a missing compiler.
GradedClass grade_class(const Assignment& assignment, const std::vector<Submission>& submissions,
                        const Sandbox& sandbox, const Grading& grading, const fs::path& scratch);

}  // namespace optcheck::grading::detail
