#include "grading/results/gradebooks.hpp"

namespace optcheck::grading::detail {

namespace {

using Cells = std::vector<std::string>;

/// A spreadsheet takes a cell that begins with one of these for a formula.
std::string csv_cell(const std::string& text) {
  const bool is_formula =
      trimmed(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  const std::string cell = is_formula ? '\'' + text : text;
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos
             ? cell
             : '"' + replaced(cell, "\"", "\"\"") + '"';
}

std::string csv_line(Cells cells) {
  std::transform(cells.begin(), cells.end(), cells.begin(), csv_cell);
  return fmt::format("{}\r\n", fmt::join(cells, ","));
}

/// `identify` gives the cells before the score, or none.
Import import_file(const Cells& header, std::span<const Grade> grades,
                   const std::function<Cells(const Person&, Platform)>& identify) {
  std::map<Cells, int> uses;
  for (const Grade& grade : grades) {
    for (const Person& person : grade.submission->people)
      ++uses[identify(person, grade.submission->platform)];
  }
  Import file{csv_line(header), {}};
  for (const auto& [submission, marks] : grades) {
    for (const Person& person : submission->people) {
      Cells cells = identify(person, submission->platform);
      if (cells.empty() || uses[cells] > 1) {
        file.left_out.push_back(person.name);
        continue;
      }
      cells.push_back(points_text(marks.score()));
      file.csv += csv_line(cells);
    }
  }
  return file;
}

}  // namespace

std::string grades_csv(const Assignment& assignment, std::span<const Grade> grades) {
  Cells header{"student", "id", "email", "late", "score", "max_score"};
  for (const Task& task : assignment.tasks) header.push_back(task.name);
  header.emplace_back("path");
  std::string csv = "\xEF\xBB\xBF" + csv_line(header);
  for (const auto& [submission, marks] : grades) {
    for (const Person& person : submission->people) {
      Cells cells{person.name,
                  person.id,
                  person.email,
                  submission->is_late ? "late" : "",
                  points_text(marks.score()),
                  points_text(assignment.max_score())};
      for (const Mark& mark : marks.tasks) cells.push_back(points_text(mark.score));
      cells.push_back(submission->path);
      csv += csv_line(cells);
    }
  }
  return csv;
}

std::optional<Import> canvas_import(const Assignment& assignment, std::span<const Grade> grades,
                                    const std::optional<Roster>& roster) {
  using enum Roster::Column;
  const bool has_roster = roster && roster->has(canvas_id);
  const auto is_from_canvas = [](const Grade& grade) {
    return grade.submission->platform == Platform::canvas;
  };
  if (!has_roster && std::none_of(grades.begin(), grades.end(), is_from_canvas))
    return std::nullopt;
  const Cells header{"Student",     "ID",
                     "SIS User ID", "SIS Login ID",
                     "Section",     has_roster ? roster->heading_for(assignment) : assignment.name};
  return import_file(header, grades, [&](const Person& person, Platform platform) -> Cells {
    if (const Roster::Row* const found = has_roster ? roster->find(person, platform) : nullptr) {
      Roster::Row row = *found;
      return {row[Roster::Column::name], row[canvas_id], row[sis_user_id], row[sis_login_id],
              row[section]};
    }
    return platform == Platform::canvas ? Cells{person.name, person.id, "", "", ""} : Cells();
  });
}

std::optional<Import> moodle_import(const Assignment& assignment, std::span<const Grade> grades,
                                    const std::optional<Roster>& roster) {
  using enum Roster::Column;
  for (const auto& [key, heading] :
       {std::pair(email, "Email address"), std::pair(username, "Username"),
        std::pair(id_number, "ID number")}) {
    if (!roster || !roster->has(key)) continue;
    return import_file({heading, assignment.name}, grades,
                       [&, key = key](const Person& person, Platform platform) {
                         const Roster::Row* const row = roster->find(person, platform);
                         return row != nullptr && row->contains(key) ? Cells{row->at(key)}
                                                                     : Cells();
                       });
  }
  return std::nullopt;
}

}  // namespace optcheck::grading::detail
