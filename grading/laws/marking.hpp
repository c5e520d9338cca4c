#pragma once

#include "grading/assignment.hpp"
#include "grading/results/grades.hpp"
#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

/// The first of a law's deciding cases, and the index from which the rest are drawn.
struct DrawnCases {
  std::vector<Instance> instances{};
  int next_index = 0;
};

class Marker {
 public:
  /// Draws the cases once, for the whole class.
  Marker(const Assignment& assignment, std::uint64_t seed);

  /// Tries the laws of one task in turn. The first that breaks costs the task, and its case is
  /// shrunk for the feedback.
  Mark mark(std::size_t position, Program& program) const;

 private:
  const Assignment& assignment_;
  std::uint64_t seed_;
  std::map<std::pair<const Task*, const Law*>, DrawnCases> drawn_;
};

}  // namespace optcheck::grading::detail
