#include "grading/grader.hpp"

#include "grading/laws/marking.hpp"
#include "grading/running/compiler.hpp"
#include "grading/running/python.hpp"
#include "grading/theory/homework.hpp"
#include "properties/engine/processes.hpp"

namespace optcheck::grading::detail {

namespace {

/// Starts what is returned for a submission that gets no marks, in the place of its fingerprint.
constexpr std::string_view no_fingerprint = "disagreement\n";
/// Part of each fingerprint. Change one when the marks that were stored under it cannot be trusted.
constexpr std::string_view marking_of_code = "0.2.0";
constexpr std::string_view marking_of_proofs = "proofs of 0.3.0, in any order";

Marks all_lost(const Assignment& assignment, Status status, const std::string& feedback) {
  Marks marks;
  for (const Task& task : assignment.tasks) marks.tasks.push_back(lost(task, status, feedback));
  return marks;
}

/// A stored mark may have been edited.
bool are_possible(const Marks& marks, const Assignment& assignment) {
  return std::equal(marks.tasks.begin(), marks.tasks.end(), assignment.tasks.begin(),
                    assignment.tasks.end(), [](const Mark& mark, const Task& task) {
                      return mark.name == task.label && mark.max_score == task.points &&
                             mark.score >= 0 && mark.score <= task.points + 1e-9;
                    });
}

Mark mark_homework(const Task& task, const Sources& theorems, std::vector<std::string>& graded) {
  const Homework& homework = *task.homework;
  if (theorems.files.empty() || !theorems.file_for(task).defines(task)) {
    const std::string head = fmt::format("{} {}", homework.keyword(), homework.statement.id());
    for (const SourceFile& file : theorems.files) {
      if (const auto near = head_near(file.name, file.text, homework, task.name))
        return lost(task, Status::missing, near->marked("this line should be: " + head));
    }
    return lost(task, Status::missing, "No .thm file has the line: " + head);
  }
  const SourceFile& file = theorems.file_for(task);
  if (!contains(graded, file.name)) graded.push_back(file.name);
  return (homework.is_proof ? mark_proof : mark_counterexample)(
      task, file.name, answer_in(file.text, homework)->text);
}

std::string order_warning(const Task& task, const SourceFile& file) {
  if (task.calling) return "";
  std::vector<std::string> expected;
  for (const std::string_view parameter : split(task.parameters, ','))
    expected.emplace_back(trimmed(parameter.substr(0, parameter.find_first_of(":="))));
  const std::optional<Definition> definition = file.definition_of(task);
  if (!definition || !definition->misplaces_one_of(expected)) return "";
  return fmt::format("Its parameters are out of order. They are passed by position, as in {}.\n",
                     task.python_signature());
}

constexpr std::string_view misnamed_cause = "it has the task's name, which the call does not use";

/// The student may have taken the name from the task, and not from the starter.
void note_misnaming(const Task& task, const Sources& sources, Mark& mark) {
  if (!task.calling || contains(task.uses, task.name)) return;
  const auto has_name = [&](const SourceFile& file) {
    return definition_in_python(file.text, task.name).has_value();
  };
  if (std::ranges::none_of(sources.files, has_name)) return;
  mark.cause = misnamed_cause;
  mark.feedback += fmt::format("\nYou define {}, but the task calls {}.", task.name, task.uses[0]);
}

/// If a whole class has done that, it is the call that is wrong.
void require_called_names(const Assignment& assignment, std::span<const Grade> grades) {
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    const auto count = [&](const auto& test) {
      return std::ranges::count_if(grades,
                                   [&](const Grade& one) { return test(one.marks.tasks[i]); });
    };
    if (count([](const Mark& mark) { return mark.cause == misnamed_cause; }) < 2 ||
        count([](const Mark& mark) {
          return mark.status == Status::passed || mark.status == Status::failed;
        }) > 0)
      continue;
    const Task& task = assignment.tasks[i];
    throw InputError(fmt::format(
        "{}: 'call' uses {}, which no submission has. They define {}, the name of the task",
        task.calling->place, task.uses[0], task.name));
  }
}

std::vector<std::string> files_left_out(const Sources& sources,
                                        const std::vector<std::string>& graded,
                                        const Assignment& assignment) {
  std::vector<std::string> notes;
  for (const SourceFile& file : sources.files) {
    std::vector<std::string> answered;
    bool has_work = false;
    for (const Task& task : assignment.tasks) {
      if (!file.defines(task)) continue;
      answered.push_back(task.name);
      has_work = has_work || file.finishes(task);
    }
    if (answered.empty() || contains(graded, file.name)) continue;
    notes.push_back(fmt::format("Not graded: {}, which {} {}.", file.name,
                                has_work ? "also defines" : "has only stubs for",
                                fmt::join(answered, ", ")));
  }
  notes.insert(notes.end(), sources.unread.begin(), sources.unread.end());
  for (const std::string& name : sources.data_withheld)
    notes.push_back(name +
                    " was not there to be read: it is unreadable, or past the limits on data.");
  notes.resize(std::min<std::size_t>(notes.size(), 20));
  return notes;
}

class Grader {
 public:
  Grader(const Assignment& assignment, const Sandbox& sandbox, const Grading& grading,
         bool may_need_python, const fs::path& scratch)
      : assignment_(assignment),
        sandbox_(sandbox),
        grading_(grading),
        marker_(assignment, grading.is_glance  ? Marker::Care::glance
                            : grading.is_audit ? Marker::Care::audit
                                               : Marker::Care::full) {
    if (!assignment.has_code()) return;
    try {
      if (may_need_python || grading.python) python_.emplace(grading.python, assignment, sandbox);
    } catch (const InputError& error) {
      if (grading.python || !contains(assignment.languages, Language::cpp)) throw;
      no_python_ = error.what();  // A class that writes C++ has no use for it.
    }
    if (!python_) return;
    const ScratchFolder folder(scratch);
    Program stand_in(sandbox, python_->prepare({}, folder.path()), assignment.limits);
    marker_.rehearse_calls(stand_in);
  }

  /// The fingerprint on a line, and then the stored marks.
  std::string grade(const Submission& submission, std::size_t position, std::uint64_t seed,
                    const fs::path& scratch) const {
    const ScratchFolder folder(scratch);
    std::string fingerprint;
    Marks marks;
    try {
      const Sources sources(submission.uploads, assignment_, folder.path(),
                            folder.path() / "submission");
      fingerprint = fingerprint_of(sources);
      const auto known = grading_.folder != nullptr && grading_.resumes
                             ? grading_.folder->recall(position, fingerprint)
                             : std::nullopt;
      marks = known && are_possible(*known, assignment_)
                  ? *known
                  : mark(submission, sources, seed, folder.path());
    } catch (const Fault& fault) {
      marks = all_lost(assignment_, fault.status, fault.what());
    } catch (const Disagreement& error) {
      return std::string(no_fingerprint) + error.what();
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("{}\nThis showed while {} was graded.", error.what(), submission.path));
    }
    return fingerprint + '\n' + stored_marks(marks, fingerprint);
  }

 private:
  std::string fingerprint_of(const Sources& sources) const {
    std::string all = fmt::format("{} {} {} {} {} {}", marking_of_code, grading_.seed,
                                  grading_.python.value_or(""), assignment_.toml,
                                  assignment_.adapter.value_or(""), fmt::join(sources.unread, " "));
    const auto is_proof = [](const Task& task) { return task.homework && task.homework->is_proof; };
    if (std::any_of(assignment_.tasks.begin(), assignment_.tasks.end(), is_proof))
      all += marking_of_proofs;
    for (const auto& [name, text] : assignment_.theorems) all += '\n' + text;
    for (const SourceFile& file : sources.files)
      all += fmt::format("\n{} {}", file.name, stable_hash(file.text));
    for (const auto& [name, hash] : sources.data) all += fmt::format("\n{} {}", name, hash);
    return fmt::format("{:016x}", stable_hash(all));
  }

  Marks mark(const Submission& submission, const Sources& sources, std::uint64_t seed,
             const fs::path& folder) const {
    Sources code = sources;
    const Sources theorems = code.take_theorem_files();
    Grade grade{&submission, unreached_marks(assignment_)};
    Marks& marks = grade.marks;
    try {
      if (assignment_.has_code()) mark_code(code, seed, folder, grade);
    } catch (const Fault& fault) {
      if (!assignment_.has_homework()) throw;
      for (std::size_t i = 0; i < assignment_.tasks.size(); ++i) {
        const Task& task = assignment_.tasks[i];
        if (!task.homework) marks.tasks[i] = lost(task, fault.status, fault.what());
      }
    }
    for (std::size_t i = 0; i < assignment_.tasks.size(); ++i) {
      const Task& task = assignment_.tasks[i];
      if (!task.homework) continue;
      grading_.on_progress(grade);
      marks.tasks[i] = mark_homework(task, theorems, marks.files);
    }
    const std::vector<std::string> left_out = files_left_out(sources, marks.files, assignment_);
    marks.notes.insert(marks.notes.begin(), left_out.begin(), left_out.end());
    return marks;
  }

  void mark_code(const Sources& sources, std::uint64_t seed, const fs::path& folder,
                 Grade& grade) const {
    const std::string unread = shortened(fmt::format("{}", fmt::join(sources.unread, "\n")), 2000);
    if (sources.files.empty()) {
      if (!unread.empty()) throw Fault(Status::error, unread);
      throw Fault(Status::missing, "The submission holds no .py, .ipynb or .cpp file.");
    }
    const bool is_python = sources.files[0].language == Language::python;
    if (is_python && !python_) throw InputError(no_python_);
    Program program(sandbox_,
                    is_python ? python_->prepare(sources, folder)
                              : compile(sources, assignment_, sandbox_, folder),
                    assignment_.limits);
    Marks& marks = grade.marks;
    for (std::size_t i = 0; i < assignment_.tasks.size(); ++i) {
      const Task& task = assignment_.tasks[i];
      if (task.homework) continue;
      grading_.on_progress(grade);
      const SourceFile& file = sources.file_for(task);
      if (!contains(marks.files, file.name)) marks.files.push_back(file.name);
      Mark& mark = marks.tasks[i] = marker_.mark(i, program, seed);
      mark.feedback = replaced(mark.feedback, folder.string() + '/', "");
      if (mark.status == Status::missing && !unread.empty()) mark.feedback += '\n' + unread;
      if (mark.status == Status::missing) note_misnaming(task, sources, mark);
      if (mark.status != Status::passed) mark.feedback.insert(0, order_warning(task, file));
    }
    for (const std::string& note : program.notes())
      marks.notes.push_back(replaced(note, folder.string() + '/', ""));
  }

  const Assignment& assignment_;
  const Sandbox& sandbox_;
  const Grading& grading_;
  Marker marker_;
  std::optional<Python> python_;
  std::string no_python_;
};

bool is_plainly_cpp(const Submission& submission) {
  return std::all_of(submission.uploads.begin(), submission.uploads.end(),
                     [](const Upload& upload) { return upload.name.extension() == ".cpp"; });
}

}  // namespace

Marks unreached_marks(const Assignment& assignment) {
  return all_lost(assignment, Status::timeout,
                  "The time for the whole submission ran out before this task was marked.");
}

GradedClass grade_class(const Assignment& assignment, const std::vector<Submission>& submissions,
                        const Sandbox& sandbox, const Grading& grading, const fs::path& scratch) {
  const Grader grader(assignment, sandbox, grading,
                      !std::all_of(submissions.begin(), submissions.end(), is_plainly_cpp),
                      scratch);
  std::map<std::size_t, Grade> grades;
  GradedClass graded;
  in_processes(
      submissions.size(), grading.jobs,
      [&](std::size_t i) {
        return grader.grade(submissions[i], i, grading.seed + (grading.is_audit ? i : 0), scratch);
      },
      [&](std::size_t i, const Ending& ending) {
        grading.on_done(submissions[i]);
        try {
          const std::string_view output = ending.value();
          if (output.starts_with(no_fingerprint)) {
            graded.disagreements.push_back(submissions[i].path + ": " +
                                           std::string(output.substr(no_fingerprint.size())));
            if (grading.folder != nullptr) grading.folder->forget(i);
            return;
          }
          const std::size_t end = output.find('\n');
          const Grade grade{
              &submissions[i],
              restored_marks(output.substr(end), std::string(output.substr(0, end))).value()};
          if (grading.folder != nullptr)
            grading.folder->keep(i, output.substr(end + 1), assignment, grade);
          grades.emplace(i, grade);
        } catch (const InputError& error) {
          if (ending.returned() || ending.threw()) throw;
          graded.breakdowns.push_back(submissions[i].path + ": " + error.what());
        }
      });
  for (auto& [position, grade] : grades) graded.grades.push_back(std::move(grade));
  if (!grading.is_audit) require_called_names(assignment, graded.grades);
  return graded;
}

}  // namespace optcheck::grading::detail
