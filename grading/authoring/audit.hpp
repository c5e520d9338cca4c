#pragma once

#include "grading/grader.hpp"

namespace optcheck::grading::detail {

inline constexpr int audited_seeds = 20;

/// What a lecturer should know of an assignment before it is handed out.
struct Audit {
  /// Of the reference, and its marks on the first of those seeds that are not full.
  std::vector<int> losing_seeds;
  std::vector<Mark> losses;

  /// The tasks that it passes, and would not pass on other cases.
  std::vector<Mark> passed_by_luck;

  std::vector<std::string> earned_by_starter;

  struct Coverage {
    std::string label;
    std::vector<std::string> laws{};
    std::size_t faults = 0;
    /// The known faults that would have full marks; and some points, where those are split.
    std::vector<std::string> unnoticed{};
    std::vector<std::pair<std::string, double>> in_part{};
    /// Of the unnoticed, those that would lose points on other cases.
    std::vector<std::string> lucky{};
  };
  std::vector<Coverage> tasks;
};

/// The paths make one right answer together.
Audit audit_of(const Assignment& assignment, const std::vector<std::string>& reference,
               const Sandbox& sandbox, Grading grading);

}  // namespace optcheck::grading::detail
