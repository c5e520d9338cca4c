#include "properties/pictures/sides.hpp"

#include <fmt/format.h>

namespace optcheck::properties::detail::pictures {

namespace {

using Reading = Scenery::Comparison;

constexpr std::size_t most_dots = 40;

Chart bars(std::string title, const Reading& reading, const std::string& left_name,
           const std::string& right_name) {
  const auto left = static_cast<double>(reading.left);
  const auto right = static_cast<double>(reading.right);
  const auto [lowest, highest] = std::minmax({0.0, left, right});
  const double room = highest > lowest ? 0.15 * (highest - lowest) : 1;
  const auto bar = [](Shape::Colour colour, const std::string& name, Xy top) {
    return Shape{Shape::Kind::bar,
                 colour,
                 "",
                 {top, {top.x, std::max(top.y, 0.0)}},
                 {"", fmt::format("{}: {:.6g}", name, top.y)}};
  };
  return {std::move(title),
          {.label = "", .has_ticks = false},
          {"", lowest < 0 ? lowest - room : 0, highest + room},
          {bar(Shape::Colour::orange, left_name, {0.27, left}),
           bar(Shape::Colour::blue, right_name, {0.73, right})}};
}

/// It is logarithmic if the values are positive and far apart.
Axis axis_over(const std::vector<double>& values, double far_apart) {
  const auto [lowest, highest] = std::ranges::minmax(values);
  if (lowest > 0 && highest > far_apart * lowest) {
    const double room = std::pow(highest, 0.06) / std::pow(lowest, 0.06);
    return {"", lowest / room, highest * room, true};
  }
  const double room =
      highest > lowest ? 0.06 * (highest - lowest) : std::max(std::abs(lowest), 1.0);
  return {"", lowest - room, highest + room};
}

}  // namespace

std::optional<Chart> chart_of_sides(std::string title, std::vector<Reading> readings,
                                    const std::string& left_name, const std::string& right_name) {
  std::erase_if(readings, [](const Reading& reading) {
    return !(std::abs(reading.left) + std::abs(reading.right) < 1e290L);
  });
  if (readings.empty()) return std::nullopt;
  if (readings.size() == 1) return bars(std::move(title), readings[0], left_name, right_name);

  const bool has_dots = readings.size() <= most_dots;
  Shape left{Shape::Kind::curve, Shape::Colour::orange, left_name};
  Shape right{Shape::Kind::dashed, Shape::Colour::blue, right_name};
  Shape rings{Shape::Kind::ring, Shape::Colour::red, has_dots ? "false here" : "first false here"};
  std::vector<double> ks;
  std::vector<double> values;
  for (const Reading& reading : readings) {
    const double k = reading.k.value_or(0);
    const bool is_ringed = reading.is_false && (has_dots || rings.points.empty());
    if (!is_ringed && !ks.empty() && k < 1.005 * ks.back()) continue;
    ks.push_back(k);
    left.points.push_back({k, static_cast<double>(reading.left)});
    right.points.push_back({k, static_cast<double>(reading.right)});
    values.insert(values.end(), {left.points.back().y, right.points.back().y});
    if (is_ringed) rings.points.push_back(left.points.back());
  }
  Chart chart{std::move(title), axis_over(ks, 200), axis_over(values, 100), {left, right}};
  chart.x.label = "k";
  chart.x.counts = true;
  for (const Shape* const side : {&right, &left}) {
    if (has_dots) chart.shapes.push_back({Shape::Kind::dots, side->colour, "", side->points});
  }
  if (!rings.points.empty()) chart.shapes.push_back(std::move(rings));
  return chart;
}

}  // namespace optcheck::properties::detail::pictures
