#pragma once

#include "grading/intake/roster.hpp"

namespace optcheck::grading::detail {

/// The rows of the roster that get one submitter's mark: their own, or those of their group.
struct Match {
  const Submission* submission;
  const Person* person;
  std::vector<const Roster::Row*> rows{};

  /// Why no mark may be entered. There are then no rows.
  std::string doubt{};
};

/// One for each person of each submission, in order. No row is in two of them. Someone whom the
/// roster lacks, or all if there is no roster, have neither rows nor a doubt.
std::vector<Match> match_people(std::span<const Submission> submissions,
                                const std::optional<Roster>& roster);

}  // namespace optcheck::grading::detail
