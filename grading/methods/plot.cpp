#include "grading/methods/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace optcheck::grading::detail {

std::string plot_against_bound(std::span<const RunPoint> points) {
  constexpr int height = 12;
  const auto is_plottable = [](double value) { return value > 0 && std::isfinite(value); };
  std::vector<double> bounds;
  double top = 0;
  for (const RunPoint& point : points) {
    if (is_plottable(point.bound)) bounds.push_back(point.bound);
    if (is_plottable(point.measured)) top = std::max(top, point.measured);
  }
  if (bounds.size() < 2) return "";
  top = std::max(top, *std::max_element(bounds.begin(), bounds.end()));
  const double bottom = *std::min_element(bounds.begin(), bounds.end()) / 3;
  const auto row_of = [&](double value) {
    const double share = std::log(top / std::max(value, bottom)) / std::log(top / bottom);
    return static_cast<std::size_t>(std::lround(share * (height - 1)));
  };

  const std::size_t spacing = std::max<std::size_t>(1, 60 / points.size());
  const std::size_t width = spacing * (points.size() - 1) + 1;
  std::vector<std::string> rows(height, std::string(width, ' '));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [k, measured, bound] = points[i];
    if (is_plottable(bound)) rows[row_of(bound)][spacing * i] = '-';
    if (std::isfinite(measured)) rows[row_of(measured)][spacing * i] = measured > bound ? 'X' : 'o';
  }
  std::string text = "Your run (o, and X where it is past the bound) against the bound (-):\n";
  for (int row = 0; row < height; ++row) {
    const double level = top * std::pow(bottom / top, row / (height - 1.0));
    const std::string label = row % 4 == 0 || row == height - 1 ? fmt::format("{:.2g}", level) : "";
    text +=
        fmt::format("{:>9} |{}\n", label, rows[row].substr(0, rows[row].find_last_not_of(' ') + 1));
  }
  const std::string first = fmt::format("k = {}", points.front().k);
  return text + fmt::format("{:>9} +{:-<{}}\n{:>11}{}{:>{}}\n", "", "", width, "", first,
                            points.back().k, width - first.size());
}

}  // namespace optcheck::grading::detail
