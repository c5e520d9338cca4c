#include "grading/methods/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "properties/pictures/landscape.hpp"
#include "properties/pictures/sides.hpp"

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

std::string picture_of_run(const std::string& caption, const Problem& problem,
                           const std::map<int, Plain>& iterates, std::span<const RunPoint> points,
                           const std::optional<Plain>& returned) {
  namespace pictures = properties::detail::pictures;
  properties::detail::Scenery scenery{.spots = {{"x*", problem.x_star}, {"x", problem.x0, 0}}};
  if (problem.f.value.answer) scenery.functions.push_back({"f", problem.f.value.answer});
  if (problem.r.value.answer) scenery.functions.push_back({"r", problem.r.value.answer});
  if (problem.project.answer) scenery.regions.push_back({"the set", problem.project.answer});
  for (const auto& [k, x] : iterates) scenery.spots.push_back({"x", x, k});
  if (returned) scenery.spots.push_back({"yours", *returned});
  std::vector<properties::detail::Scenery::Comparison> readings;
  for (const auto& [k, measured, bound] : points)
    readings.push_back({0, k, measured, bound, measured > bound});

  std::vector<pictures::Chart> charts;
  for (const auto& chart :
       {pictures::landscape_of(scenery),
        pictures::chart_of_sides("Against the bound", readings, "your run", "the bound")}) {
    if (chart) charts.push_back(*chart);
  }
  return pictures::svg_of(caption, charts);
}

}  // namespace optcheck::grading::detail
