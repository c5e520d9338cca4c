#pragma once

#include "grading/intake/roster.hpp"
#include "grading/results/grades.hpp"

namespace optcheck::grading::detail {

/// A row for each student and a column for each task, with the byte-order mark that Excel needs.
std::string grades_csv(const Assignment& assignment, std::span<const Grade> grades);

/// A file for a platform's gradebook. One wrong row can abort an import, so a student who cannot be
/// matched for certain is left out.
struct Import {
  std::string csv;
  std::vector<std::string> left_out;
};

/// Nothing if neither the download nor the roster is Canvas's.
std::optional<Import> canvas_import(const Assignment& assignment, std::span<const Grade> grades,
                                    const std::optional<Roster>& roster);

/// Nothing without a roster that has an email, a username or an id number.
std::optional<Import> moodle_import(const Assignment& assignment, std::span<const Grade> grades,
                                    const std::optional<Roster>& roster);

}  // namespace optcheck::grading::detail
