#pragma once

#include <array>
#include <string>
#include <vector>

namespace optcheck::cli::detail {

struct Series {
  std::string label;

  /// "line", "dashed", "dots", "rings", "faint", or "band", which is filled down to the next
  /// series.
  std::string style;
  std::vector<std::array<double, 2>> points{};
};

struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool is_log_x = false;
  bool is_log_y = true;
  std::vector<Series> series{};
  double lowest = 0;  ///< Where the y axis is cut off, if not 0.
};

/// Plots that stand side by side, with a caption that may hold LaTeX.
struct Figure {
  std::string heading;
  std::string caption;
  std::vector<Plot> plots;
};

}  // namespace optcheck::cli::detail
