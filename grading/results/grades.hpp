#pragma once

#include "grading/intake/submissions.hpp"

namespace optcheck::grading::detail {

struct Mark {
  std::string name;
  double score = 0;
  double max_score = 0;
  Status status = Status::missing;
  std::string feedback{};
  std::string law{};                             ///< The first that broke.
  std::map<std::string, double> score_by_law{};  ///< If the task's points are split.
  std::string cause{};    ///< In a line that is the same for all who made this mistake.
  std::string doubt{};    ///< Why a person should look at it.
  std::string picture{};  ///< Of the case that it fails on, as SVG.
};

inline Mark lost(const Task& task, Status status, std::string feedback) {
  return {task.label, 0, task.points, status, std::move(feedback)};
}

/// What became of one submission's code.
struct Marks {
  std::vector<std::string> files{};  ///< Those that the functions were taken from.
  std::vector<Mark> tasks{};
  std::vector<std::string> notes{};  ///< The files and statements that were left out.

  double score() const;
};

struct Grade {
  const Submission* submission;
  Marks marks;
};

std::string_view name(Status status);

/// 2.5, and 3 for 3.0.
std::string points_text(double points);

/// `fingerprint` stands for all that the marks depend on.
std::string stored_marks(const Marks& marks, const std::string& fingerprint);

/// Nothing for a text that is damaged, or has another fingerprint.
std::optional<Marks> restored_marks(std::string_view text, const std::string& fingerprint);

std::string grades_json(const Assignment& assignment, std::uint64_t seed,
                        std::span<const Grade> grades);

/// The results.json of an autograder.
std::string gradescope_json(const Assignment& assignment, const Grade& grade);

/// With the details of a task left out if it is `hidden`. `pictures` has the names of their files,
/// by task.
std::string feedback_text(const Assignment& assignment, const Grade& grade,
                          const std::map<std::size_t, std::string>& pictures = {});

}  // namespace optcheck::grading::detail
