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
    section,
    group,
    grade,
    maximum_grade,
    grade_modified,
    comments
  };
  using Cells = std::vector<std::string>;

  struct Row {
    std::map<Column, std::string> known;
    Cells cells;  ///< All of them.

    /// Empty if it has none.
    std::string operator[](Column column) const {
      return known.contains(column) ? known.at(column) : "";
    }

    /// The name, and what tells namesakes apart.
    std::string label() const;
  };

  /// Throws InputError if it has no header that names its students.
  explicit Roster(const std::string& path);

  const Cells& headings() const { return headings_; }
  const std::vector<Row>& rows() const { return rows_; }

  bool has(Column column) const { return contains(columns_, column); }
  std::size_t position_of(Column column) const {
    return std::find(columns_.begin(), columns_.end(), column) - columns_.begin();
  }

  /// Its cell in that column is filled, and no other row has the same.
  bool is_singled_out(const Row& row, Column column) const;

  /// Canvas heads a column "NAME (ID)". These are the positions of those with the assignment's
  /// name, or else with its title.
  std::vector<std::size_t> columns_for(const Assignment& assignment) const;

  /// Canvas's row "Points Possible", if there is one.
  const Cells& points_possible() const { return points_possible_; }

 private:
  Cells headings_;
  std::vector<std::optional<Column>> columns_;
  std::vector<Row> rows_;
  Cells points_possible_;
};

/// Composed and in lower case, with ё as е, and without what Moodle drops from a folder's name.
std::string folded(std::string_view text);

}  // namespace optcheck::grading::detail
