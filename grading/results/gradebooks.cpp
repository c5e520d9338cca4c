#include "grading/results/gradebooks.hpp"

#include "properties/io/csv_cell.hpp"
#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

namespace {

using Cells = Roster::Cells;
using properties::detail::csv_cell;
using properties::detail::quoted_cell;

/// The cell at `verbatim` is the lecturer's own, and must go back as it came.
std::string csv_line(Cells cells, std::size_t verbatim = nowhere) {
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = (i == verbatim ? quoted_cell : csv_cell)(cells[i]);
  return fmt::format("{}\r\n", fmt::join(cells, ","));
}

/// What Moodle's gradebook can match a student on, the best first.
constexpr std::array<std::pair<Roster::Column, const char*>, 3> moodle_keys{
    {{Roster::Column::email, "Email address"},
     {Roster::Column::username, "Username"},
     {Roster::Column::id_number, "ID number"}}};

}  // namespace

std::string grades_csv(const Assignment& assignment, std::span<const Grade> grades) {
  Cells header{"student", "id", "email", "late", "score", "max_score"};
  for (const Task& task : assignment.tasks) header.push_back(task.label);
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

Gradebooks::Gradebooks(const Assignment& assignment, std::span<const Submission> submissions,
                       std::span<const Grade> grades, const std::optional<Roster>& roster)
    : assignment_(assignment), roster_(roster), matches_(match_people(submissions, roster)) {
  for (const auto& [submission, marks] : grades)
    scores_.emplace(submission, points_text(marks.score()));
  std::erase_if(matches_, [&](const Match& match) { return !scores_.contains(match.submission); });
}

std::optional<std::string> Gradebooks::canvas() const {
  const auto is_from_canvas = [](const Match& match) {
    return match.submission->platform == Platform::canvas;
  };
  const bool has_roster = has_column(canvas_id);
  if (!has_roster && std::none_of(matches_.begin(), matches_.end(), is_from_canvas))
    return std::nullopt;
  const auto columns = has_roster ? roster_->columns_for(assignment_) : std::vector<std::size_t>();
  std::string csv =
      csv_line({"Student", "ID", "SIS User ID", "SIS Login ID", "Section",
                columns.size() == 1 ? roster_->headings()[columns[0]] : assignment_.name});
  for (const Match& match : matches_) {
    const std::string& score = scores_.at(match.submission);
    if (has_roster && !match.rows.empty()) {
      for (const Roster::Row* const found : match.rows) {
        const Roster::Row& row = *found;
        csv += csv_line({row[Roster::Column::name], row[canvas_id], row[sis_user_id],
                         row[sis_login_id], row[section], score});
      }
    } else if (is_from_canvas(match) && match.doubt.empty()) {
      csv += csv_line({match.person->name, match.person->id, "", "", "", score});
    }
  }
  return csv;
}

std::optional<Roster::Column> Gradebooks::moodle_key() const {
  for (const auto& [key, heading] : moodle_keys) {
    if (has_column(key)) return key;
  }
  return std::nullopt;
}

std::optional<std::string> Gradebooks::moodle() const {
  for (const auto& [key, heading] : moodle_keys) {
    if (moodle_key() != key) continue;
    std::string csv = csv_line({heading, assignment_.name});
    for (const Match& match : matches_) {
      for (const Roster::Row* const row : match.rows) {
        if (roster_->is_singled_out(*row, key))
          csv += csv_line({(*row)[key], scores_.at(match.submission)});
      }
    }
    return csv;
  }
  return std::nullopt;
}

std::optional<std::string> Gradebooks::worksheet() const {
  if (!has_column(participant) || !has_column(grade)) return std::nullopt;
  std::map<const Roster::Row*, std::string> entered;
  for (const Match& match : matches_) {
    for (const Roster::Row* const row : match.rows)
      entered.emplace(row, scores_.at(match.submission));
  }
  Cells header = roster_->headings();
  if (!has_column(grade_modified)) {  // Moodle's import needs it, in the worksheet's language.
    const bool is_english = folded(header[roster_->position_of(grade)]) == "grade";
    header.emplace_back(is_english ? "Last modified (grade)" : "Последнее изменение (оценка)");
  }
  std::string csv = "\xEF\xBB\xBF" + csv_line(header);
  for (const Roster::Row& row : roster_->rows()) {
    Cells cells = row.cells;
    cells.resize(header.size(), "-");
    if (entered.contains(&row)) cells[roster_->position_of(grade)] = entered.at(&row);
    csv += csv_line(cells, roster_->position_of(Roster::Column::comments));
  }
  return csv;
}

std::string Gradebooks::account() const {
  std::vector<std::string> left_out;
  std::string reasons;
  std::set<const Roster::Row*> marked;
  for (const auto& [submission, person, rows, doubt] : matches_) {
    marked.insert(rows.begin(), rows.end());
    if (doubt.empty() && (!roster_ || !rows.empty())) continue;
    if (doubt.empty() && submission->platform == Platform::canvas) {
      reasons += fmt::format("{} ({}) is not in the roster, and goes by that id.\n", person->name,
                             person->id);
      continue;
    }
    left_out.push_back(person->name);
    reasons +=
        fmt::format("{}{}: {}.\n", person->name, person->id.empty() ? "" : " (" + person->id + ')',
                    doubt.empty() ? "the roster has no such student or group" : doubt);
  }
  std::string text;
  if (!left_out.empty()) text = fmt::format("In no import file: {}\n", fmt::join(left_out, "; "));
  text += reasons;
  if (!roster_) return text + warnings();

  std::vector<std::string> unmarked;
  for (const Roster::Row& row : roster_->rows()) {
    if (!marked.contains(&row)) unmarked.push_back(row.label());
  }
  text += fmt::format("{} of the roster's {} rows have a mark.\n", marked.size(),
                      roster_->rows().size());
  if (!unmarked.empty()) text += fmt::format("Without a mark: {}\n", fmt::join(unmarked, "; "));
  if (const auto key = moodle_key()) {
    for (const Roster::Row& row : roster_->rows()) {
      if (marked.contains(&row) && !roster_->is_singled_out(row, *key)) {
        text += fmt::format("Not in moodle.csv: {}, whose {} is empty or not theirs alone.\n",
                            row.label(), roster_->headings()[roster_->position_of(*key)]);
      }
    }
  }
  return text + warnings();
}

std::string Gradebooks::warnings() const {
  const auto is_from_moodle = [](const Match& match) {
    return match.submission->platform == Platform::moodle;
  };
  std::string text;
  if (std::any_of(matches_.begin(), matches_.end(), is_from_moodle) && !moodle_key() &&
      !worksheet()) {
    text +=
        "Moodle's import needs --roster, with its grading worksheet or an export that has an "
        "email, username or id number.\n";
  }
  std::string maximum;
  if (has_column(maximum_grade) && !roster_->rows().empty())
    maximum = roster_->rows()[0][maximum_grade];
  if (has_column(canvas_id)) {
    const std::vector<std::size_t> columns = roster_->columns_for(assignment_);
    Cells headings;
    for (const std::size_t column : columns) headings.push_back(roster_->headings()[column]);
    if (columns.size() != 1) {
      text +=
          fmt::format("The roster has {} for '{}', so Canvas will ask which to fill.\n",
                      columns.empty() ? "no column"
                                      : fmt::format("the columns {}", fmt::join(headings, " and ")),
                      assignment_.name);
    } else if (!roster_->points_possible().empty()) {
      maximum = roster_->points_possible()[columns[0]];
    }
  }
  if (const auto points = number_in<double>(replaced(maximum, ",", "."));
      points && points_text(*points) != points_text(assignment_.max_score())) {
    text += fmt::format("The marks are out of {}, and the gradebook's column is out of {}.\n",
                        points_text(assignment_.max_score()), points_text(*points));
  }
  return text;
}

}  // namespace optcheck::grading::detail
