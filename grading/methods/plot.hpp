#pragma once

#include <span>

#include "grading/methods/problem.hpp"

namespace optcheck::grading::detail {

struct RunPoint {
  int k;
  double measured;
  double bound;
};

/// A few lines of text that plot both against k, on a logarithmic scale. Empty unless there are two
/// points with a positive bound.
std::string plot_against_bound(std::span<const RunPoint> points);

/// As SVG: the problem with some iterates, by k, and that plot. `returned` stands apart from them.
std::string picture_of_run(const std::string& caption, const Problem& problem,
                           const std::map<int, Plain>& iterates, std::span<const RunPoint> points,
                           const std::optional<Plain>& returned = std::nullopt);

}  // namespace optcheck::grading::detail
