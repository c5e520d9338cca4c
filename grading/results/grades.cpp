#include "grading/results/grades.hpp"

#include <nlohmann/json.hpp>

#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr std::array<std::string_view, 5> status_names{"passed", "failed", "missing", "error",
                                                       "timeout"};

/// So that 0.1 + 0.2 is 0.3.
double rounded(double points) { return std::round(points * 1e6) / 1e6; }

Json tasks_json(const Marks& marks) {
  Json tasks = Json::array();
  for (const Mark& mark : marks.tasks) {
    tasks.push_back({{"name", mark.name},
                     {"score", mark.score},
                     {"max_score", mark.max_score},
                     {"status", name(mark.status)},
                     {"feedback", mark.feedback},
                     {"law", mark.law.empty() ? Json() : Json(mark.law)}});
    if (!mark.score_by_law.empty()) tasks.back()["score_by_law"] = mark.score_by_law;
    if (!mark.cause.empty()) tasks.back()["cause"] = mark.cause;
    if (!mark.doubt.empty()) tasks.back()["doubt"] = mark.doubt;
  }
  return tasks;
}

/// What was graded, and what was not.
std::string provenance(const Marks& marks) {
  std::string text;
  if (!marks.files.empty()) text = fmt::format("Graded from {}\n", fmt::join(marks.files, ", "));
  for (const std::string& note : marks.notes) text += note + '\n';
  return text;
}

}  // namespace

double Marks::score() const {
  double total = 0;
  for (const Mark& mark : tasks) total += mark.score;
  return rounded(total);
}

std::string_view name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

std::string points_text(double points) { return fmt::format("{:.12g}", rounded(points)); }

std::string stored_marks(const Marks& marks, const std::string& fingerprint) {
  Json tasks = tasks_json(marks);
  for (std::size_t i = 0; i < marks.tasks.size(); ++i) {
    if (!marks.tasks[i].picture.empty()) tasks[i]["picture"] = marks.tasks[i].picture;
  }
  return dump({{"format", grading_format},
               {"fingerprint", fingerprint},
               {"files", marks.files},
               {"notes", marks.notes},
               {"tasks", tasks}},
              2) +
         '\n';
}

std::optional<Marks> restored_marks(std::string_view text, const std::string& fingerprint) try {
  const Json json = parse_json(text, 8);
  if (json.at("format") != grading_format || json.at("fingerprint") != fingerprint)
    return std::nullopt;
  Marks marks{json.at("files").get<std::vector<std::string>>()};
  marks.notes = json.value("notes", marks.notes);
  for (const Json& task : json.at("tasks")) {
    const auto* const status =
        std::find(status_names.begin(), status_names.end(), task.at("status").get<std::string>());
    if (status == status_names.end()) return std::nullopt;
    marks.tasks.push_back({task.at("name"), task.at("score"), task.at("max_score"),
                           static_cast<Status>(status - status_names.begin()), task.at("feedback"),
                           task.at("law").is_null() ? "" : task.at("law").get<std::string>(),
                           task.value("score_by_law", std::map<std::string, double>()),
                           task.value("cause", ""), task.value("doubt", ""),
                           task.value("picture", "")});
  }
  return marks;
} catch (const std::exception&) {
  return std::nullopt;
}

std::string grades_json(const Assignment& assignment, std::uint64_t seed,
                        std::span<const Grade> grades) {
  Json submissions = Json::array();
  for (const auto& [submission, marks] : grades) {
    Json people = Json::array();
    for (const Person& person : submission->people)
      people.push_back({{"name", person.name}, {"id", person.id}, {"email", person.email}});
    submissions.push_back({{"student", submission->student()},
                           {"path", submission->path},
                           {"score", marks.score()},
                           {"max_score", rounded(assignment.max_score())},
                           {"late", submission->is_late},
                           {"people", people},
                           {"files", marks.files},
                           {"notes", marks.notes},
                           {"tasks", tasks_json(marks)}});
  }
  return dump({{"format", grading_format},
               {"assignment", assignment.name},
               {"seed", seed},
               {"submissions", std::move(submissions)}},
              2) +
         '\n';
}

std::string gradescope_json(const Assignment& assignment, const Grade& grade) {
  Json tests = Json::array();
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    const Mark& mark = grade.marks.tasks[i];
    tests.push_back({{"name", mark.name},
                     {"score", mark.score},
                     {"max_score", mark.max_score},
                     {"status", mark.status == Status::passed ? "passed" : "failed"},
                     {"output", mark.feedback},
                     {"output_format", "text"},
                     {"visibility", assignment.tasks[i].visibility}});
  }
  return dump({{"score", grade.marks.score()},
               {"output", provenance(grade.marks)},
               {"output_format", "text"},
               {"stdout_visibility", "hidden"},
               {"tests", tests},
               {"extra_data", {{"format", grading_format}}}},
              2) +
         '\n';
}

std::string feedback_text(const Assignment& assignment, const Grade& grade,
                          const std::map<std::size_t, std::string>& pictures) {
  std::string text =
      fmt::format("{}\n{}: {} of {}\n", assignment.title, grade.submission->student(),
                  points_text(grade.marks.score()), points_text(assignment.max_score()));
  text += provenance(grade.marks);
  bool is_spaced = true;
  for (std::size_t i = 0; i < assignment.tasks.size(); ++i) {
    const Mark& mark = grade.marks.tasks[i];
    const bool has_remark = mark.feedback.find('\n') != nowhere;
    const bool has_details =
        (mark.status != Status::passed || (assignment.tasks[i].kind && has_remark)) &&
        assignment.tasks[i].visibility != "hidden";
    if (std::exchange(is_spaced, has_details) || has_details) text += '\n';
    text += fmt::format("{}: {} of {}, {}\n", mark.name, points_text(mark.score),
                        points_text(mark.max_score), name(mark.status));
    if (has_details) text += "  " + replaced(mark.feedback, "\n", "\n  ") + '\n';
    if (pictures.contains(i)) text += fmt::format("  It is drawn in {}.\n", pictures.at(i));
  }
  return valid_utf8(text);
}

}  // namespace optcheck::grading::detail
