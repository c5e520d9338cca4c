#pragma once

#include "grading/intake/matching.hpp"
#include "grading/results/grades.hpp"

namespace optcheck::grading::detail {

/// A row for each student and a column for each task, with the byte-order mark that Excel needs.
std::string grades_csv(const Assignment& assignment, std::span<const Grade> grades);

/// The files for the platforms' gradebooks. One wrong row can abort an import, or give someone
/// another's mark, so a student who cannot be matched for certain is left out.
class Gradebooks {
 public:
  /// `grades` point into `submissions`, and lack those on which the grader broke down.
  Gradebooks(const Assignment& assignment, std::span<const Submission> submissions,
             std::span<const Grade> grades, const std::optional<Roster>& roster);

  /// Nothing if neither the download nor the roster is Canvas's.
  std::optional<std::string> canvas() const;

  /// Nothing without a roster that has an email, a username or an id number.
  std::optional<std::string> moodle() const;

  /// The roster with the marks filled in, if it is Moodle's grading worksheet.
  std::optional<std::string> worksheet() const;

  /// A line for each submission and each row of the roster whose mark is not plainly entered.
  std::string account() const;

 private:
  using enum Roster::Column;
  using Cells = Roster::Cells;

  bool has_column(Roster::Column column) const { return roster_ && roster_->has(column); }
  std::optional<Roster::Column> moodle_key() const;
  std::string warnings() const;

  const Assignment& assignment_;
  const std::optional<Roster>& roster_;
  std::vector<Match> matches_;
  std::map<const Submission*, std::string> scores_;
};

}  // namespace optcheck::grading::detail
