#include "grading/authoring/audit.hpp"

#include "grading/authoring/starter.hpp"
#include "grading/laws/marking.hpp"

namespace optcheck::grading::detail {

namespace {

Submission as_one(const std::vector<std::string>& paths, const Assignment& assignment,
                  const fs::path& scratch) {
  Submission whole{{{"reference"}}, paths[0], {}};
  for (const Submission& part :
       find_submissions(paths, assignment, {Layout::one_submission, scratch}).submissions)
    whole.uploads.insert(whole.uploads.end(), part.uploads.begin(), part.uploads.end());
  return whole;
}

Audit::Coverage coverage_of(const Task& task, const Marker& marker) {
  Audit::Coverage coverage{task.label, marker.laws_of(task), task.kind->faults.size()};
  for (std::size_t fault = 0; fault < coverage.faults; ++fault) {
    const std::string& description = task.kind->faults[fault];
    const std::optional<double> score = marker.score_with_fault(task, fault);
    if (!score) coverage.unnoticed.push_back(description);
    if (!score && marker.could_notice(task, fault)) coverage.lucky.push_back(description);
    if (score > 1e-9) coverage.in_part.emplace_back(description, *score);
  }
  return coverage;
}

}  // namespace

Audit audit_of(const Assignment& assignment, const std::vector<std::string>& reference,
               const Sandbox& sandbox, Grading grading) {
  const ScratchFolder scratch;
  const fs::path starter = scratch.path() / "starter";
  const Language language = assignment.has_code() ? assignment.languages[0] : Language::python;
  for (const auto& [name, text] : blank_answers(assignment, language))
    write_new_file(starter / name, text);

  // No seed bears on a proof or a counterexample.
  const int seeds = assignment.has_code() ? audited_seeds : 1;
  std::vector<Submission> submissions(seeds, as_one(reference, assignment, scratch.path()));
  submissions.push_back(as_one({starter}, assignment, scratch.path()));
  grading.is_audit = true;
  const GradedClass graded = grade_class(assignment, submissions, sandbox, grading, scratch.path());
  if (!graded.breakdowns.empty())
    throw InputError("the grader broke down on " + graded.breakdowns[0]);
  if (!graded.disagreements.empty()) throw InputError(graded.disagreements[0]);

  Audit audit;
  for (int i = 0; i < seeds; ++i) {
    std::vector<Mark> losses = graded.grades[i].marks.tasks;
    for (const Mark& mark : losses) {
      const auto is_same = [&](const Mark& known) { return known.name == mark.name; };
      if (mark.status == Status::passed && !mark.doubt.empty() &&
          std::none_of(audit.passed_by_luck.begin(), audit.passed_by_luck.end(), is_same))
        audit.passed_by_luck.push_back(mark);
    }
    std::erase_if(losses, [](const Mark& mark) { return mark.status == Status::passed; });
    if (losses.empty()) continue;
    audit.losing_seeds.push_back(static_cast<int>(grading.seed) + i);
    if (audit.losses.empty()) audit.losses = std::move(losses);
  }
  for (const Mark& mark : graded.grades.back().marks.tasks) {
    if (mark.score > 0) audit.earned_by_starter.push_back(mark.name);
  }
  const Marker marker(assignment);
  for (const Task& task : assignment.tasks) {
    if (task.kind) audit.tasks.push_back(coverage_of(task, marker));
  }
  return audit;
}

}  // namespace optcheck::grading::detail
