#include "grading/results/summary.hpp"

namespace optcheck::grading::detail {

namespace {

/// From this many on, one mistake that everybody makes is more likely the assignment's.
constexpr std::size_t fewest_for_suspicion = 3;

std::string failure_in(const Mark& mark) {
  const std::string what = mark.status == Status::failed && !mark.law.empty()
                               ? mark.law
                               : std::string(name(mark.status));
  return mark.cause.empty() ? what : what + ": " + mark.cause;
}

std::vector<std::string> doubts_about(const Marks& marks) {
  std::vector<std::string> doubts;
  for (const Mark& mark : marks.tasks) {
    if (!mark.doubt.empty()) doubts.push_back(mark.name + ": " + mark.doubt);
  }
  const auto never_ran = [](const Mark& mark) {
    return mark.status != Status::passed && mark.status != Status::failed;
  };
  if (std::all_of(marks.tasks.begin(), marks.tasks.end(), never_ran) && doubts.empty())
    doubts.push_back("nothing of it ran: " +
                     shortened(split(marks.tasks[0].feedback, '\n')[0], 120));
  const bool has_loss = std::any_of(marks.tasks.begin(), marks.tasks.end(),
                                    [](const Mark& mark) { return mark.status != Status::passed; });
  for (const std::string& note : marks.notes) {
    if (has_loss && note.starts_with("Not graded") && note.find("also defines") != nowhere)
      doubts.push_back(note);
  }
  return doubts;
}

}  // namespace

Summary::Summary(const Assignment& assignment, std::span<const Grade> grades) {
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    TaskResult& task = tasks.emplace_back(TaskResult{assignment.tasks[i].label});
    std::map<std::string, std::vector<std::string>> students;
    for (const auto& [submission, marks] : grades) {
      const Mark& mark = marks.tasks[i];
      task.mean += mark.score / static_cast<double>(grades.size());
      if (mark.status == Status::passed) ++task.passed;
      if (mark.status != Status::passed)
        students[failure_in(mark)].push_back(submission->student());
    }
    for (const auto& [what, who] : students) failures.push_back({task.label, what, who});
    if (task.passed == 0 && students.size() == 1 && grades.size() >= fewest_for_suspicion) {
      second_looks.emplace_back(
          "the whole class",
          task.label +
              ": everybody fails it alike. Does the assignment say what the handout does?");
    }
  }
  std::stable_sort(failures.begin(), failures.end(), [](const Failure& a, const Failure& b) {
    return a.students.size() > b.students.size();
  });
  for (const auto& [submission, marks] : grades) {
    for (std::string& doubt : doubts_about(marks))
      second_looks.emplace_back(submission->student(), std::move(doubt));
  }
}

}  // namespace optcheck::grading::detail
