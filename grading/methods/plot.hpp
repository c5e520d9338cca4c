#pragma once

#include <span>
#include <string>

namespace optcheck::grading::detail {

struct RunPoint {
  int k;
  double measured;
  double bound;
};

/// A few lines of text that plot both against k, on a logarithmic scale. Empty unless there are two
/// points with a positive bound.
std::string plot_against_bound(std::span<const RunPoint> points);

}  // namespace optcheck::grading::detail
