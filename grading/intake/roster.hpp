#pragma once

#include "grading/intake/submissions.hpp"

namespace optcheck::grading::detail {

/// A platform's list of students: a gradebook export, or Moodle's grading worksheet.
class Roster {
 public:
  enum class Column {
    name,
    first_name,
    last_name,
    email,
    username,
    id_number,
    participant,
    canvas_id,
    sis_user_id,
    sis_login_id,
    section
  };
  using Row = std::map<Column, std::string>;

  /// Throws InputError if it has no header that names its students.
  explicit Roster(const std::string& path);

  /// Null unless exactly one row is that person's.
  const Row* find(const Person& person, Platform platform) const;

  bool has(Column column) const { return contains(columns_, column); }

  /// The heading of the gradebook's column for an assignment, such as "prox (1234)", or else its
  /// name.
  std::string heading_for(const Assignment& assignment) const;

 private:
  std::vector<std::string> headings_;
  std::vector<std::optional<Column>> columns_;
  std::vector<Row> rows_;
};

}  // namespace optcheck::grading::detail
