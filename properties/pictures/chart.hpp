#pragma once

#include <string>
#include <vector>

namespace optcheck::properties::detail::pictures {

struct Xy {
  double x = 0;
  double y = 0;
};

struct Shape {
  enum class Kind {
    curve,   ///< It breaks off at a point that is not finite.
    dashed,  ///< Likewise.
    level,   ///< Thin, and likewise.
    region,  ///< A polygon.
    path,    ///< Dots, with an arrow from each to the next.
    dots,
    star,
    ring,
    bar,  ///< From 0 to the first point.
  };
  enum class Colour { blue, orange, green, purple, grey, black, red };

  Kind kind;
  Colour colour;
  std::string label;  ///< In the legend, unless it is empty.
  std::vector<Xy> points{};
  std::vector<std::string> names{};  ///< Of the first points.
};

struct Axis {
  std::string label;
  double lowest = 0;
  double highest = 1;
  bool is_logarithmic = false;
  bool counts = false;
  bool has_ticks = true;
};

/// Its frame has this shape, which a chart of a plane needs to know.
inline constexpr double width_over_height = 1.4;

struct Chart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Shape> shapes{};
};

/// The charts side by side under a caption, as an element that is also a whole file. It has no
/// script and no id, so a page may hold many. Empty if there is no chart.
std::string svg_of(const std::string& caption, const std::vector<Chart>& charts);

}  // namespace optcheck::properties::detail::pictures
