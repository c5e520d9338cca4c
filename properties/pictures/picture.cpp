#include "properties/pictures/picture.hpp"

#include <fmt/format.h>

#include "properties/engine/runner.hpp"
#include "properties/pictures/landscape.hpp"
#include "properties/pictures/sides.hpp"

namespace optcheck::properties::detail::pictures {

namespace {

using Reading = Scenery::Comparison;

/// A shorter counterexample is drawn this far, if it stays the same.
constexpr int steps_shown = 10;

/// The comparison that an example works out, as one run has made it.
struct Followed {
  int site = -1;
  Site as_written{};
  std::map<std::optional<int>, Reading> by_k{};  ///< The worst at each, by the k of its line.
};

bool is_worse(const Reading& a, const Reading& b) {
  return a.is_false != b.is_false ? a.is_false : a.left - a.right > b.left - b.right;
}

bool is_site_of(const Site& site, const Worked& worked) {
  return site.name == worked.name &&
         (worked.location.empty() ||
          worked.location == fmt::format("{}:{}", site.location.file, site.location.line));
}

Followed follow(const Runner& runner, const Instance& instance, int digits, const Worked& worked) {
  std::vector<Reading> readings;
  Scenery scenery{.on_comparison = [&](const Reading& reading) { readings.push_back(reading); }};
  const Trial trial = runner.watch(instance, digits, scenery);
  const std::vector<Site>& sites = trial.ledger.sites;
  const auto site = std::ranges::find_if(sites, [&](auto& s) { return is_site_of(s, worked); });
  if (site == sites.end()) return {};
  Followed followed{static_cast<int>(site - sites.begin()), *site};
  for (Reading reading : readings) {
    if (reading.site != followed.site) continue;
    if (reading.k) *reading.k -= site->ahead;
    Reading& kept = followed.by_k.try_emplace(reading.k, reading).first->second;
    if (is_worse(reading, kept)) kept = reading;
  }
  return followed;
}

std::optional<Chart> sides(const Runner& runner, const Example& example, const Worked& worked) {
  Followed followed = follow(runner, example.data, example.digits, worked);
  const bool is_false = followed.by_k.contains(worked.k) && followed.by_k.at(worked.k).is_false;
  if (const Field* const K = example.data.find("K");
      is_false && K != nullptr && K->values[0] < steps_shown) {
    Instance longer = example.data;
    longer.set({"K", {steps_shown}});
    const Followed further = follow(runner, longer, example.digits, worked);
    const auto stays = [&](const auto& entry) {
      const auto other = further.by_k.find(entry.first);
      return other != further.by_k.end() && other->second.left == entry.second.left &&
             other->second.right == entry.second.right;
    };
    if (std::ranges::all_of(followed.by_k, stays)) followed = further;
  }
  std::vector<Reading> readings;
  for (auto [k, reading] : followed.by_k) {
    if (followed.as_written.is_lower_bound) std::swap(reading.left, reading.right);
    readings.push_back(reading);
  }
  return chart_of_sides(worked.name.empty() ? "The two sides" : worked.name, std::move(readings),
                        "left side", "right side");
}

/// As it is when the comparison is made.
std::optional<Chart> landscape(const Runner& runner, const Example& example, const Worked& worked) {
  const Followed followed = follow(runner, example.data, in_double, worked);
  std::optional<Chart> chart;
  std::optional<Reading> drawn;
  Scenery scenery;
  scenery.on_comparison = [&](const Reading& reading) {
    const bool is_at_k = !worked.k || reading.k == *worked.k + followed.as_written.ahead;
    if (reading.site != followed.site || !is_at_k || (drawn && !is_worse(reading, *drawn))) return;
    drawn = reading;
    if (scenery.gather) scenery.gather();
    chart = landscape_of(scenery);
  };
  runner.watch(example.data, in_double, scenery);
  return chart;
}

}  // namespace

std::string picture_of(const Claim& claim, const Example& example, const std::string& caption) {
  const std::optional<Worked>& worked = example.statement ? example.statement : example.step;
  if (!worked) return "";
  const Settings settings;
  const Runner runner(claim, settings);
  std::vector<Chart> charts;
  for (const auto chart_of : {landscape, sides}) {
    if (std::optional<Chart> chart = chart_of(runner, example, *worked))
      charts.push_back(*std::move(chart));
  }
  return svg_of(caption, charts);
}

}  // namespace optcheck::properties::detail::pictures
