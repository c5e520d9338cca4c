#include "properties/pictures/outlines.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace optcheck::properties::detail::pictures {

namespace {

constexpr int cells = 48;
constexpr int levels = 10;

struct Height {
  Xy at;
  double value;
};

/// Where a function that is affine on the triangle has this value.
void add_crossing(const std::array<Height, 3>& corners, double level, std::vector<Xy>& line) {
  if (!std::isfinite(corners[0].value + corners[1].value + corners[2].value)) return;
  const std::size_t before = line.size();
  for (std::size_t i = 0; i < 3; ++i) {
    const Height& a = corners[i];
    const Height& b = corners[(i + 1) % 3];
    if ((a.value <= level) == (b.value <= level)) continue;
    const double t = (level - a.value) / (b.value - a.value);
    line.push_back({std::lerp(a.at.x, b.at.x, t), std::lerp(a.at.y, b.at.y, t)});
  }
  if (line.size() > before) line.push_back({std::nan(""), 0});
}

}  // namespace

std::vector<Xy> level_lines(const std::function<double(Xy)>& f, const Axis& x, const Axis& y) {
  std::vector<Height> grid;
  std::vector<double> values;
  for (int i = 0; i <= cells; ++i) {
    for (int j = 0; j <= cells; ++j) {
      const Xy at{std::lerp(x.lowest, x.highest, 1.0 * i / cells),
                  std::lerp(y.lowest, y.highest, 1.0 * j / cells)};
      grid.push_back({at, f(at)});
      if (std::isfinite(grid.back().value)) values.push_back(grid.back().value);
    }
  }
  std::ranges::sort(values);
  std::vector<Xy> line;
  if (values.empty() || values.back() - values[0] <= 1e-12 * std::abs(values[0])) return line;
  for (std::size_t band = 1; band <= levels; ++band) {
    // The area within a level line grows as the square of its width.
    const double level = values[values.size() * band * band / (levels * (levels + 1) + 1)];
    for (std::size_t i = 0; i + cells + 2 < grid.size(); ++i) {
      if (i % (cells + 1) == cells) continue;
      add_crossing({grid[i], grid[i + 1], grid[i + cells + 2]}, level, line);
      add_crossing({grid[i], grid[i + cells + 1], grid[i + cells + 2]}, level, line);
    }
  }
  return line;
}

/// The lower half from left to right, and then the upper half back.
std::vector<Xy> convex_hull(std::vector<Xy> points) {
  std::erase_if(points, [](Xy p) { return !std::isfinite(p.x + p.y); });
  std::ranges::sort(points, {}, [](Xy p) { return std::pair(p.x, p.y); });
  std::vector<Xy> hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Xy& c : points) {
      while (hull.size() >= start + 2) {
        const Xy a = hull[hull.size() - 2];
        const Xy b = hull.back();
        if ((b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x)) break;
        hull.pop_back();
      }
      hull.push_back(c);
    }
    std::ranges::reverse(points);
  }
  return hull;
}

}  // namespace optcheck::properties::detail::pictures
