#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "properties/io/words.hpp"
#include "properties/pictures/chart.hpp"

namespace optcheck::properties::detail::pictures {

namespace {

// In pixels.
constexpr double frame_height = 250;
constexpr double frame_width = frame_height * width_over_height;
constexpr double left_margin = 72;
constexpr double panel_width = left_margin + frame_width + 22;
constexpr double frame_top = 56;
constexpr double legend_top = frame_height + 56;
constexpr double letter_width = 7;
constexpr double line_height = 17;

/// Colours that stay apart for the colour-blind.
std::string_view colour_of(const Shape& shape) {
  constexpr std::array colours{"#0072b2", "#d98200", "#008a64", "#a8528a",
                               "#8a939b", "#1b1f23", "#c4241c"};
  return colours.at(static_cast<std::size_t>(shape.colour));
}

std::string as_text(std::string_view words) {
  std::string text = replaced(replaced(replaced(words, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::string text_at(Xy at, std::string_view words, std::string_view attributes = "") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}'{}>{}</text>", at.x, at.y, attributes,
                     as_text(words));
}

double width_of(std::string_view words) {
  return letter_width * static_cast<double>(characters_in(words));
}

/// From 0 at its lowest to 1 at its highest.
double share_of(const Axis& axis, double value) {
  return axis.is_logarithmic ? std::log(value / axis.lowest) / std::log(axis.highest / axis.lowest)
                             : (value - axis.lowest) / (axis.highest - axis.lowest);
}

/// Up to seven round numbers, with as many digits as tell them apart.
std::vector<std::pair<double, std::string>> ticks_of(const Axis& axis) {
  const auto scaled = [&](double value) { return axis.is_logarithmic ? std::log10(value) : value; };
  const double from = scaled(axis.lowest);
  const double to = scaled(axis.highest);
  const double unit = std::pow(10, std::floor(std::log10((to - from) / 6)));
  const std::array steps{unit, 2 * unit, 5 * unit, 10 * unit};
  double step = *std::find_if(steps.begin(), steps.end() - 1,
                              [&](double tried) { return (to - from) / tried <= 6.5; });
  if (axis.is_logarithmic || axis.counts) step = std::max(step, 1.0);
  const double reach = std::max(std::abs(from), std::abs(to));
  const int digits = std::clamp(static_cast<int>(std::log10(reach / step)) + 2, 5, 15);
  std::vector<std::pair<double, std::string>> ticks;
  for (int i = 0; i < 8 && axis.has_ticks; ++i) {
    const double at = (std::ceil(from / step) + i) * step + 0.0;
    const double value = axis.is_logarithmic ? std::pow(10, at) : at;
    if (at <= to)
      ticks.emplace_back(value, replaced(fmt::format("{:.{}g}", value, digits), "-", "−"));
  }
  return ticks;
}

/// One chart, with the corner of its frame as the origin.
class Panel {
 public:
  explicit Panel(const Chart& chart) : chart_(chart) {}

  std::string svg() {
    std::string shapes;
    for (const Shape& shape : chart_.shapes) shapes += drawn(shape, pixels_of(shape));
    return fmt::format(
        "{0}{1}<svg width='{2}' height='{3}' overflow='hidden'>{4}</svg>\n"
        "<rect width='{2}' height='{3}' fill='none' stroke='#57606a'/>{5}{6}",
        text_at({frame_width / 2, -9}, shortened(chart_.title, 80), " text-anchor='middle'"),
        axes(), frame_width, frame_height, shapes, names(), legend());
  }

  double bottom() const { return legend_top + line_height * legend_row_ + 12; }

 private:
  std::vector<Xy> pixels_of(const Shape& shape) const {
    std::vector<Xy> pixels;
    pixels.reserve(shape.points.size());
    for (const Xy& point : shape.points) pixels.push_back(pixel(point));
    return pixels;
  }

  /// Viewers go wrong on coordinates that are very far out.
  Xy pixel(Xy point) const {
    return {frame_width * std::clamp(share_of(chart_.x, point.x), -50.0, 50.0),
            frame_height * (1 - std::clamp(share_of(chart_.y, point.y), -50.0, 50.0))};
  }

  static bool is_number(Xy at) { return std::isfinite(at.x + at.y); }

  std::string axes() const {
    std::string svg;
    std::string grid;
    double taken = -frame_width;
    for (const auto& [value, words] : ticks_of(chart_.x)) {
      const double x = frame_width * share_of(chart_.x, value);
      grid += fmt::format("M{:.1f} 0v{}", x, frame_height);
      if (x - width_of(words) / 2 < taken) continue;
      taken = x + width_of(words) / 2 + letter_width;
      svg += text_at({x, frame_height + 15}, words, " text-anchor='middle'");
    }
    for (const auto& [value, words] : ticks_of(chart_.y)) {
      const double y = frame_height * (1 - share_of(chart_.y, value));
      grid += fmt::format("M0 {:.1f}h{}", y, frame_width);
      svg += text_at({-5, y + 4}, words, " text-anchor='end'");
    }
    return fmt::format(
        "<path d='{}' stroke='#eceff2'/><g font-size='11' fill='#57606a'>{}</g>{}{}\n", grid, svg,
        text_at({frame_width / 2, frame_height + 33}, chart_.x.label, " text-anchor='middle'"),
        text_at({-frame_height / 2, 16 - left_margin}, chart_.y.label,
                " text-anchor='middle' transform='rotate(-90)'"));
  }

  static std::string line_through(const std::vector<Xy>& pixels) {
    std::string path;
    bool goes_on = false;
    for (const Xy& at : pixels) {
      if (is_number(at)) path += fmt::format("{}{:.1f} {:.1f}", goes_on ? 'L' : 'M', at.x, at.y);
      goes_on = is_number(at);
    }
    return path;
  }

  static std::string arrow_heads(const std::vector<Xy>& pixels) {
    std::string path;
    for (std::size_t i = 1; i < pixels.size(); ++i) {
      const Xy along{pixels[i].x - pixels[i - 1].x, pixels[i].y - pixels[i - 1].y};
      const double length = std::hypot(along.x, along.y);
      if (!(length > 18)) continue;
      const Xy unit{along.x / length, along.y / length};
      path += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f} {:.1f} {:.1f}z", pixels[i].x - 4 * unit.x,
                          pixels[i].y - 4 * unit.y, -9 * unit.x - 3.5 * unit.y,
                          -9 * unit.y + 3.5 * unit.x, 7 * unit.y, -7 * unit.x);
    }
    return path;
  }

  static std::string circles(const std::vector<Xy>& pixels, double radius) {
    std::string svg;
    for (const Xy& at : pixels) {
      if (is_number(at))
        svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}'/>", at.x, at.y, radius);
    }
    return svg;
  }

  std::string drawn(const Shape& shape, const std::vector<Xy>& pixels) const {
    const auto line = [&](double width, std::string_view more) {
      return fmt::format("<path d='{}' fill='none' stroke='{}' stroke-width='{}'{}/>",
                         line_through(pixels), colour_of(shape), width, more);
    };
    const auto filled = [&](const std::string& svg) {
      return fmt::format("<g fill='{}'>{}</g>", colour_of(shape), svg);
    };
    std::string svg;
    switch (shape.kind) {
      case Shape::Kind::curve: svg = line(2, " stroke-linejoin='round'"); break;
      case Shape::Kind::dashed: svg = line(1.6, " stroke-dasharray='6 4'"); break;
      case Shape::Kind::level: svg = line(0.8, ""); break;
      case Shape::Kind::region:
        svg = fmt::format(
            "<path d='{0}z' fill='{1}' fill-opacity='.14' stroke='{1}' stroke-width='1.5' "
            "stroke-linecap='round'/>",
            line_through(pixels), colour_of(shape));
        break;
      case Shape::Kind::path:
        svg = line(1.2, "") + filled("<path d='" + arrow_heads(pixels) + "'/>" +
                                     circles(pixels, pixels.size() > 40 ? 1.8 : 3.5));
        break;
      case Shape::Kind::dots: svg = filled(circles(pixels, 3.2)); break;
      case Shape::Kind::star:
        svg = filled(fmt::format("<path d='{}m0-7 4.1 12.7-10.8-7.9h13.4l-10.8 7.9z'/>",
                                 line_through(pixels)));
        break;
      case Shape::Kind::ring:
        svg = fmt::format("<g fill='none' stroke='{}' stroke-width='1.6'>{}</g>", colour_of(shape),
                          circles(pixels, 7));
        break;
      case Shape::Kind::bar:
        svg = fmt::format("<path d='{}V{:.1f}' stroke='{}' stroke-width='64'/>",
                          line_through({pixels[0]}), pixel({0, 0}).y, colour_of(shape));
        break;
    }
    return svg + '\n';
  }

  /// Points that fall together share a label. It goes above or below them, or else is left out.
  std::string names() const {
    std::vector<std::pair<Xy, std::vector<std::string>>> labels;
    for (auto shape = chart_.shapes.end(); shape != chart_.shapes.begin();) {
      --shape;
      for (std::size_t i = 0; i < shape->names.size(); ++i) {
        const Xy at = pixel(shape->points[i]);
        if (!is_number(at) || shape->names[i].empty()) continue;
        auto near = std::ranges::find_if(labels, [&](const auto& label) {
          return std::hypot(label.first.x - at.x, label.first.y - at.y) < 2;
        });
        if (near == labels.end()) near = labels.insert(near, {at, {}});
        if (std::ranges::count(near->second, shape->names[i]) == 0)
          near->second.push_back(shape->names[i]);
      }
    }
    std::vector<std::pair<Xy, double>> placed;
    std::string svg;
    for (const auto& [at, names] : labels) {
      std::string words = names[0];
      for (std::size_t i = 1; i < names.size() && i < 4; ++i)
        words += ", " + (i < 3 ? names[i] : "…");
      const double half = std::min(width_of(words), frame_width) / 2;
      for (const double rise : {-10.0, 19.0}) {
        const Xy centre{std::clamp(at.x, half, frame_width - half), at.y + rise};
        const auto overlaps = [&](const auto& other) {
          return std::abs(other.first.x - centre.x) < other.second + half + 2 &&
                 std::abs(other.first.y - centre.y) < 13;
        };
        if (centre.y < 8 || std::ranges::any_of(placed, overlaps)) continue;
        placed.emplace_back(centre, half);
        svg += text_at(centre, words, " stroke='#fff' stroke-width='3'") + text_at(centre, words);
        break;
      }
    }
    return "<g text-anchor='middle'>" + svg + "</g>\n";
  }

  std::string legend() {
    std::string svg;
    double x = 0;
    for (const Shape& shape : chart_.shapes) {
      if (shape.label.empty()) continue;
      const std::string words = shortened(shape.label, 44);
      const double width = 38 + width_of(words);
      if (x > 0 && x + width > frame_width + 20) {
        x = 0;
        ++legend_row_;
      }
      const double y = legend_top + line_height * legend_row_ - 4;
      std::vector<Xy> sample{{x, y}, {x + 18, y}};
      if (shape.kind == Shape::Kind::region)
        sample = {{x, y - 5}, {x + 18, y - 5}, {x + 18, y + 5}, {x, y + 5}};
      if (shape.kind > Shape::Kind::region) sample = {{x + 9, y}};
      svg += drawn(shape, sample) + text_at({x + 24, y + 4}, words);
      x += width;
    }
    return svg;
  }

  const Chart& chart_;
  int legend_row_ = 0;
};

}  // namespace

std::string svg_of(const std::string& caption, const std::vector<Chart>& charts) {
  if (charts.empty()) return "";
  std::string panels;
  double width = 0;
  double height = 0;
  for (const Chart& chart : charts) {
    Panel panel(chart);
    panels += fmt::format("<g transform='translate({} {})'>{}</g>\n", width + left_margin,
                          frame_top, panel.svg());
    width += panel_width;
    height = std::max(height, frame_top + panel.bottom());
  }
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' role='img' width='{0}' height='{1}' viewBox='0 0 "
      "{0} "
      "{1}' font-family='sans-serif' font-size='13' fill='#1b1f23'><title>{2}</title>\n"
      "<rect width='{0}' height='{1}' fill='#fff'/>{3}\n{4}</svg>\n",
      width, height, as_text(caption),
      text_at({width / 2, 21}, shortened(caption, static_cast<std::size_t>(width / letter_width)),
              " text-anchor='middle' font-weight='bold'"),
      panels);
}

}  // namespace optcheck::properties::detail::pictures
