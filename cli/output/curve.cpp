#include "cli/output/curve.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/output/terminal.hpp"
#include "properties/engine/json.hpp"
#include "properties/io/csv_cell.hpp"
#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"
#include "properties/pictures/chart.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pictures = properties::detail::pictures;

std::string figure_or(const std::optional<double>& number, int digits, const char* otherwise) {
  return number ? fmt::format("{:.{}g}", *number, digits) : otherwise;
}

std::string curve_columns(std::initializer_list<std::string> cells, const std::string& last) {
  std::string line;
  for (const std::string& cell : cells) line += padded(cell + ' ', 15);
  line += last;
  return line.erase(line.find_last_not_of(' ') + 1) + '\n';
}

properties::Json row_as_json(const Curve::Row& row) {
  using properties::detail::number_or_null;
  return {{"at", row.at},
          {"proved_upper_bound", number_or_null(row.upper)},
          {"attained", number_or_null(row.attained)},
          {"claimed", number_or_null(row.claimed)},
          {"settled", row.is_settled},
          {"note", row.note},
          {"numbers", row.numbers}};
}

/// With a margin, and logarithmic if the values span more than two orders.
pictures::Axis axis_around(std::string label, const std::vector<double>& values) {
  if (values.empty()) return {std::move(label)};
  const auto [lowest, highest] = std::ranges::minmax(values);
  if (lowest > 0 && highest > 100 * lowest)
    return {std::move(label), lowest / 2, highest * 2, true};
  const double margin = std::max({highest - lowest, std::abs(highest) / 100, 1e-300}) / 20;
  return {std::move(label), lowest - margin, highest + margin};
}

}  // namespace

std::string table_heading(const Curve& curve) {
  return curve_columns({curve.name, "proved", "attained", "claimed"}, "");
}

std::string table_line(const Curve::Row& row) {
  const bool is_broken = row.attained && row.claimed && *row.attained > *row.claimed * (1 + 1e-9);
  const std::string note = is_broken ? "above the claim" : row.note;
  return curve_columns({row.value, figure_or(row.upper, 7, "-"), figure_or(row.attained, 7, "-"),
                        figure_or(row.claimed, 7, "-")},
                       row.numbers + (row.numbers.empty() || note.empty() ? "" : "; ") + note);
}

std::string csv_of(const Curve& curve) {
  using properties::detail::csv_cell;
  std::string text =
      csv_cell(curve.name) + ",proved_upper_bound,attained,claimed,settled,numbers,note\n";
  for (const Curve::Row& row : curve.rows)
    text += fmt::format("{},{},{},{},{},{},{}\n", row.at, figure_or(row.upper, 12, ""),
                        figure_or(row.attained, 12, ""), figure_or(row.claimed, 12, ""),
                        row.is_settled, csv_cell(row.numbers), csv_cell(row.note));
  return text;
}

std::string json_of(const Curve& curve) {
  properties::Json rows = properties::Json::array();
  for (const Curve::Row& row : curve.rows) rows.push_back(row_as_json(row));
  const properties::Json json{
      {"format", properties::json_format},
      {"of", curve.heading},
      {"swept", curve.name},
      {"finished", curve.is_finished},
      {"rows", rows},
      {"least", curve.least ? row_as_json(*curve.least) : properties::Json()}};
  return properties::detail::dump(json, 2) + '\n';
}

std::string plot_of(const Curve& curve) {
  using pictures::Shape;
  std::vector<Shape> shapes;
  std::vector<double> heights;
  const auto draw = [&](Shape shape, std::optional<double> Curve::Row::*column) {
    const std::size_t before = heights.size();
    for (const Curve::Row& row : curve.rows) {
      shape.points.push_back({row.at, (row.*column).value_or(NAN)});
      if (row.*column) heights.push_back(*(row.*column));
    }
    if (heights.size() > before) shapes.push_back(std::move(shape));
  };
  draw({Shape::Kind::dashed, Shape::Colour::orange, "the claim's bound"}, &Curve::Row::claimed);
  draw({Shape::Kind::curve, Shape::Colour::blue, "proved at each value"}, &Curve::Row::upper);
  draw({Shape::Kind::dots, Shape::Colour::black, "attained"}, &Curve::Row::attained);
  if (curve.least && curve.least->upper)
    shapes.push_back({Shape::Kind::ring,
                      Shape::Colour::red,
                      "the least",
                      {{curve.least->at, *curve.least->upper}}});

  std::vector<double> places(curve.rows.size());
  std::ranges::transform(curve.rows, places.begin(), &Curve::Row::at);
  pictures::Axis across = axis_around(curve.name, places);
  across.counts = curve.name == "k";
  return pictures::svg_of(curve.heading,
                          {{"", across, axis_around("worst case", heights), std::move(shapes)}});
}

}  // namespace optcheck::cli::detail
