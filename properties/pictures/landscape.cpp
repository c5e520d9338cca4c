#include "properties/pictures/landscape.hpp"

#include <fmt/format.h>

#include <numbers>

#include "properties/pictures/outlines.hpp"

namespace optcheck::properties::detail::pictures {

namespace {

using Vec = Scenery::Vec;
using Spot = Scenery::Spot;
using Colour = Shape::Colour;

constexpr int samples_of_curve = 240;
constexpr int samples_of_outline = 180;
constexpr int most_named_terms = 8;
constexpr std::size_t most_terms = 400;

/// A line or a plane, with orthonormal axes.
struct Slice {
  Vec origin;
  std::vector<Vec> axes{};
  bool is_whole_space = false;
  bool has_every_spot = true;

  Vec at(Xy place) const {
    return axes.size() == 1 ? Vec(origin + place.x * axes[0])
                            : Vec(origin + place.x * axes[0] + place.y * axes[1]);
  }
  Xy shadow_of(const Vec& x) const {
    return {axes[0].dot(x - origin), axes.size() == 1 ? 0 : axes[1].dot(x - origin)};
  }
};

/// Each axis points at the spot that is farthest from the span of those before it.
Slice slice_through(const std::vector<Spot>& spots) {
  const Index n = spots[0].at.size();
  if (n <= 2) {
    Slice whole{Vec::Zero(n), {Vec::Unit(n, 0)}, true};
    if (n == 2) whole.axes.emplace_back(Vec::Unit(n, 1));
    return whole;
  }
  Slice slice{spots[0].at};
  for (double reach = 0;;) {
    Vec farthest = Vec::Zero(n);
    for (const Spot& spot : spots) {
      Vec rest = spot.at - slice.origin;
      for (const Vec& axis : slice.axes) rest -= axis.dot(rest) * axis;
      if (rest.norm() > farthest.norm()) farthest = rest;
    }
    reach = std::max(reach, farthest.norm());
    slice.has_every_spot = farthest.norm() <= 1e-3 * reach;
    if (slice.has_every_spot || slice.axes.size() == 2) break;
    slice.axes.emplace_back(farthest.normalized());
  }
  if (slice.axes.empty()) slice.axes.emplace_back(Vec::Unit(n, 0));
  return slice;
}

/// With a margin.
Axis axis_around(std::string label, const std::vector<double>& values, double margin) {
  auto lowest = infinity<double>();
  double highest = -lowest;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  if (lowest > highest) lowest = highest = 0;
  const double size = std::max(std::abs(lowest), std::abs(highest));
  const double room = highest - lowest > 1e-9 * size ? margin * (highest - lowest)
                      : size > 0                     ? size
                                                     : 1;
  return {std::move(label), lowest - room, highest + room};
}

/// x0 and x[0] are both x₀.
std::string name_of(const Spot& spot) {
  const std::string name = spot.name + (spot.index ? std::to_string(*spot.index) : "");
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  std::string shown = name.substr(0, digits);
  for (const char digit : name.substr(digits))
    shown += {'\xe2', '\x82', static_cast<char>('\x80' + (digit - '0'))};
  return shown;
}

class Landscape {
 public:
  Landscape(const Scenery& scenery, std::vector<Spot> spots)
      : scenery_(scenery), spots_(std::move(spots)), slice_(slice_through(spots_)) {
    for (const Scenery::Function& f : scenery.functions) {
      if (f.is_in_objective) parts_.push_back(&f);
    }
    std::ranges::sort(parts_, {}, &Scenery::Function::name);
    if (parts_.empty() && !scenery.functions.empty()) parts_ = {scenery.functions.data()};
    for (const Scenery::Function* const f : parts_) name_ += (name_.empty() ? "" : " + ") + f->name;
  }

  Chart chart() {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const Spot& spot : spots_) {
      xs.push_back(slice_.shadow_of(spot.at).x);
      ys.push_back(slice_.shadow_of(spot.at).y);
    }
    if (slice_.axes.size() == 1) {
      over_line(xs);
    } else {
      in_plane(xs, ys);
    }
    add_spots();
    return chart_;
  }

 private:
  double objective(const Vec& x) const {
    double sum = 0;
    for (const Scenery::Function* const f : parts_) sum += f->value(x);
    return sum;
  }

  void over_line(std::vector<double> xs) {
    chart_.title = slice_.is_whole_space
                       ? "On the line"
                       : fmt::format("Along the line through the points, in dimension {}",
                                     slice_.origin.size());
    chart_.x = axis_around(slice_.is_whole_space ? "x" : "from " + name_of(spots_[0]), xs, 0.3);
    for (int i = 0; i <= samples_of_curve; ++i)
      xs.push_back(std::lerp(chart_.x.lowest, chart_.x.highest, 1.0 * i / samples_of_curve));
    std::ranges::sort(xs);

    std::vector<Shape> curves;
    std::vector<double> heights;
    const auto add_curve = [&](Shape curve, const auto& value) {
      for (const double x : xs) {
        heights.push_back(value(slice_.at({x, 0})));
        curve.points.push_back({x, std::isfinite(heights.back()) ? heights.back() : std::nan("")});
      }
      curves.push_back(std::move(curve));
    };
    for (const Scenery::Function& f : scenery_.functions) {
      if (parts_.size() > 1 || parts_[0] != &f)
        add_curve(
            {Shape::Kind::dashed, curves.size() % 2 == 0 ? Colour::grey : Colour::purple, f.name},
            f.value);
    }
    if (!parts_.empty())
      add_curve({Shape::Kind::curve, Colour::blue, name_},
                [&](const Vec& x) { return objective(x); });
    chart_.y = axis_around("", heights, 0.1);
    chart_.y.has_ticks = !parts_.empty();
    add_regions();
    std::ranges::move(curves, back_inserter(chart_.shapes));
  }

  void in_plane(const std::vector<double>& xs, const std::vector<double>& ys) {
    chart_.title =
        slice_.is_whole_space
            ? "In the plane"
            : fmt::format(
                  fmt::runtime(slice_.has_every_spot ? "In the plane of the points, in dimension {}"
                                                     : "Projected from dimension {} on a plane"),
                  slice_.origin.size());
    const auto [left, right] = std::ranges::minmax(xs);
    const auto [bottom, top] = std::ranges::minmax(ys);
    double half = 0.8 * std::max((right - left) / width_over_height, top - bottom);
    if (const double size = std::hypot(left, top); !(half > 1e-9 * size))
      half = size > 0 ? size : 1;
    const Xy centre{(left + right) / 2, (bottom + top) / 2};
    chart_.x = {"", centre.x - half * width_over_height, centre.x + half * width_over_height};
    chart_.y = {"", centre.y - half, centre.y + half};
    add_regions();
    const std::vector<Xy> lines =
        level_lines([&](Xy place) { return objective(slice_.at(place)); }, chart_.x, chart_.y);
    if (!lines.empty())
      chart_.shapes.push_back({Shape::Kind::level, Colour::blue, "level lines of " + name_, lines});
  }

  /// A set is the hull of the projections of the points around it, as far as it is in view.
  void add_regions() {
    constexpr std::array colours{Colour::green, Colour::purple, Colour::grey};
    const double width = chart_.x.highest - chart_.x.lowest;
    const Xy centre{chart_.x.lowest + width / 2, (chart_.y.lowest + chart_.y.highest) / 2};
    for (const Scenery::Region& region : scenery_.regions) {
      std::vector<Xy> outline;
      bool is_everything = true;
      for (int i = 0; i < samples_of_outline; ++i) {
        const double angle = 2 * std::numbers::pi * i / samples_of_outline;
        const Vec far = slice_.at(
            {centre.x + 4 * width * std::cos(angle), centre.y + 4 * width * std::sin(angle)});
        const Vec nearest = region.project(far);
        is_everything = is_everything && (nearest - far).norm() < 1e-6 * width;
        outline.push_back(slice_.shadow_of(nearest));
      }
      outline = convex_hull(std::move(outline));
      if (is_everything || outline.empty()) continue;
      const auto is_apart = [&](const Xy& corner) {
        return std::hypot(corner.x - outline[0].x, corner.y - outline[0].y) > 1e-3 * width;
      };
      const bool is_point = slice_.axes.size() == 2 && std::ranges::none_of(outline, is_apart);
      if (slice_.axes.size() == 1) {
        const auto [from, to] = std::ranges::minmax(outline, {}, &Xy::x);
        const double above = 2 * chart_.y.highest - chart_.y.lowest;
        const double below = 2 * chart_.y.lowest - chart_.y.highest;
        outline = {{from.x, below}, {to.x, below}, {to.x, above}, {from.x, above}};
      }
      chart_.shapes.push_back({is_point ? Shape::Kind::ring : Shape::Kind::region,
                               colours[chart_.shapes.size() % colours.size()],
                               (slice_.is_whole_space ? "" : "shadow of ") + region.name, outline});
    }
  }

  /// Over a line it is on the objective, or at the foot of the chart where that is infinite.
  Xy place_of(const Spot& spot) const {
    const Xy shadow = slice_.shadow_of(spot.at);
    if (slice_.axes.size() == 2) return shadow;
    const double height = objective(spot.at);
    return {shadow.x,
            std::isfinite(height) ? height : std::lerp(chart_.y.lowest, chart_.y.highest, 0.03)};
  }

  /// The iterates x are a path. Any other sequence is dots, and is named in the legend.
  void add_spots() {
    constexpr std::array colours{Colour::purple, Colour::grey, Colour::green};
    std::map<std::string, std::map<int, const Spot*>> sequences;
    Shape single{Shape::Kind::dots, Colour::black, ""};
    std::vector<Shape> stars;
    for (const Spot& spot : spots_) {
      if (spot.index) {
        sequences[spot.name][*spot.index] = &spot;
      } else if (spot.name == "x*") {
        stars = {{Shape::Kind::star, Colour::black, "", {place_of(spot)}, {spot.name}}};
      } else {
        single.points.push_back(place_of(spot));
        single.names.push_back(name_of(spot));
      }
    }
    chart_.shapes.push_back(single);
    std::vector<Shape> paths;
    for (const auto& [name, terms] : sequences) {
      const bool is_path = name == "x" || sequences.size() == 1;
      Shape shape{is_path ? Shape::Kind::path : Shape::Kind::dots,
                  is_path ? Colour::orange : colours[chart_.shapes.size() % colours.size()],
                  name + "ₖ"};
      for (const auto& [index, spot] : terms) {
        const bool is_last = index == terms.rbegin()->first;
        if (shape.points.size() >= most_terms && index % (terms.size() / most_terms + 1) != 0 &&
            !is_last)
          continue;
        shape.points.push_back(place_of(*spot));
        shape.names.push_back(is_path && (index < most_named_terms || is_last) ? name_of(*spot)
                                                                               : "");
      }
      (is_path ? paths : chart_.shapes).push_back(std::move(shape));
    }
    std::ranges::move(paths, back_inserter(chart_.shapes));
    std::ranges::move(stars, back_inserter(chart_.shapes));
  }

  const Scenery& scenery_;
  std::vector<Spot> spots_;
  Slice slice_;
  std::vector<const Scenery::Function*> parts_;
  std::string name_;
  Chart chart_;
};

}  // namespace

std::optional<Chart> landscape_of(const Scenery& scenery) try {
  std::vector<Spot> spots = scenery.spots;
  std::stable_partition(spots.begin(), spots.end(),
                        [](const Spot& spot) { return spot.name == "x*"; });
  std::erase_if(spots, [](const Spot& spot) { return !(spot.at.norm() < 1e150); });
  if (spots.empty()) return std::nullopt;
  std::erase_if(spots, [n = spots[0].at.size()](const Spot& spot) { return spot.at.size() != n; });
  return Landscape(scenery, std::move(spots)).chart();
} catch (const std::invalid_argument&) {
  return std::nullopt;  // Its functions are on spaces of several dimensions.
}

}  // namespace optcheck::properties::detail::pictures
