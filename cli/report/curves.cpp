#include "cli/report/curves.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "properties/engine/examine.hpp"
#include "properties/engine/runner.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli::detail {

namespace {

using properties::Instance;
using properties::detail::Runner;

constexpr std::array plotted_ks{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40};
constexpr int random_runs = 100;

struct Reading {
  double measured;
  double bound;
  bool is_lower_bound;
  int line;  ///< Of the comparison.
};
using Readings = std::map<int, Reading>;

void read_peaks(const Runner& runner, Instance instance, int K, int digits, Readings& readings) {
  instance.set({"K", {static_cast<double>(K)}});
  const properties::detail::Ledger ledger = runner.run(instance, digits).ledger;
  for (const properties::detail::Peak& peak : ledger.peaks) {
    if (!peak.is_evidence() || !peak.k || peak.ratio <= 0) continue;
    const auto larger = static_cast<double>(peak.denominator);
    const double smaller = peak.ratio * larger;
    const properties::detail::Site& site = ledger.sites[peak.site];
    readings[*peak.k] = site.is_lower_bound ? Reading{larger, smaller, true, site.location.line}
                                            : Reading{smaller, larger, false, site.location.line};
  }
}

/// A claim whose step depends on the length of the run compares only at its end.
Readings readings_on(const Runner& runner, const Instance& instance,
                     int digits = properties::detail::in_double) {
  Readings readings;
  read_peaks(runner, instance, 3, digits, readings);
  const bool compares_at_end = readings.size() == 1 && readings.contains(3);
  for (const int K : plotted_ks) {
    if (compares_at_end || K == plotted_ks.back())
      read_peaks(runner, instance, K, digits, readings);
  }
  return readings;
}

/// Up to the last k that the claim runs to.
bool shows_a_rate(const Readings& readings, int last_k) {
  double previous = std::numeric_limits<double>::infinity();
  for (const int k : plotted_ks) {
    if (k > last_k) break;
    if (!readings.contains(k) || readings.at(k).bound > previous) return false;
    previous = readings.at(k).bound;
  }
  return previous < 0.7 * readings.at(1).bound;
}

/// Each run is scaled so that its own bound falls on that of the reference.
Plot rate_plot(const Readings& reference, const std::vector<Readings>& runs,
               const properties::Result& result, const Proofs& proofs) {
  const bool is_lower = reference.at(1).is_lower_bound;
  const auto point = [&](int k, double share) {
    return std::array{1.0 * k, share * reference.at(k).bound / reference.at(1).bound};
  };
  Series bound{is_lower ? "lower bound" : "bound", "line"};
  Series exact{"exact worst case", "rings"};
  Series worst{"worst found", "dots"};
  Series high{"random runs, 10% to 90%", "band"};
  Series low{"", "faint"};
  Series median{"their median", "dashed"};
  for (const int k : plotted_ks) {
    if (!reference.contains(k)) continue;
    bound.points.push_back(point(k, 1));
    std::vector<double> shares;
    for (const Readings& run : runs) {
      if (run.contains(k)) shares.push_back(run.at(k).measured / run.at(k).bound);
    }
    std::sort(shares.begin(), shares.end());
    for (const auto& [series, percent] :
         {std::pair(&low, 10), std::pair(&median, 50), std::pair(&high, 90)}) {
      if (shares.size() >= 5)
        series->points.push_back(point(k, shares[shares.size() * percent / 100]));
    }
  }
  for (const auto& [k, ratio] : result.tightness_by_k) {
    if (reference.contains(k) && ratio > 0)
      worst.points.push_back(point(k, is_lower ? 1 / ratio : ratio));
  }
  for (const properties::detail::Proof& proof : proofs) {
    if (proof.is_exact() && reference.contains(proof.k))
      exact.points.push_back(point(proof.k, *proof.upper / proof.allowed));
  }
  return {"",
          "k",
          "multiple of the first bound",
          true,
          true,
          {bound, exact, worst, median, high, low},
          is_lower ? 0 : bound.points.back()[1] / 1000};
}

std::optional<Plot> deep_plot(const properties::Claim& claim, properties::Settings settings) {
  constexpr int K = 100;
  constexpr int digits = 300;
  settings.pinned.set({"mu/L", {0.75}});
  const Runner runner(claim, settings);
  for (int index = 0; index < random_runs; ++index) {
    Readings readings;
    read_peaks(runner, runner.draw(index, index).instance, K, digits, readings);
    if (!readings.contains(1) || !readings.contains(K) ||
        readings[K].measured < 1e-250 * readings[1].bound)
      continue;
    const double epsilon = std::numeric_limits<double>::epsilon();
    Plot plot{fmt::format("One run at μ/L = 0.75, in {} digits", digits),
              "k",
              "multiple of the first bound",
              false,
              true,
              {{"bound", "line"},
               {"measured", "line"},
               {"the epsilon of double", "dashed", {{1, epsilon}, {K, epsilon}}}}};
    for (const auto& [k, reading] : readings) {
      plot.series[0].points.push_back({1.0 * k, reading.bound / readings[1].bound});
      plot.series[1].points.push_back({1.0 * k, reading.measured / readings[1].bound});
    }
    return plot;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Plot> rate_plots(const properties::Claim& claim, const properties::Result& result,
                             const Proofs& proofs, properties::Settings settings) {
  if (!result.tightest || result.tightness_by_k.size() < 4) return {};
  // A linear rate has a different curve for each μ/L, so it is plotted for the one that is proved.
  const auto mu = claim.bound && claim.bound->mu
                      ? properties::detail::number_in<double>(*claim.bound->mu)
                      : std::nullopt;
  if (mu)
    settings.pinned = {
        {{.name = "convexity", .option = "strong"}, {"mu/L", {*mu}}, {"step*L", {1}}}};
  const properties::Result searched = mu ? properties::examine(claim, settings) : result;

  const Runner runner(claim, settings);
  std::vector<Readings> runs(random_runs);
  for (int index = 0; index < random_runs; ++index)
    runs[index] = readings_on(runner, runner.draw(index, index).instance);
  int last_k = 0;
  std::set<int> lines;
  for (const Readings& run : runs) {
    for (const auto& [k, reading] : run) {
      last_k = std::max(last_k, k);
      lines.insert(reading.line);
    }
  }
  if (last_k < 4) return {};
  Readings reference = searched.tightest
                           ? readings_on(runner, searched.tightest->data, settings.digits)
                           : Readings();
  for (std::size_t i = 0; i < runs.size() && !shows_a_rate(reference, last_k); ++i)
    reference = runs[i];
  // A claim with several bounds, or with one that does not fall, is plotted as a ratio.
  const bool is_ratio = lines.size() > 1 || !shows_a_rate(reference, last_k);
  for (int k = 1; k <= last_k && is_ratio; ++k) reference[k].bound = 1;
  if (is_ratio)
    reference[1].is_lower_bound = std::any_of(runs.begin(), runs.end(), [](const Readings& run) {
      return !run.empty() && run.begin()->second.is_lower_bound;
    });

  std::vector<Plot> plots{rate_plot(reference, runs, searched, proofs)};
  if (is_ratio) plots[0].y_label = "measured/bound";
  if (!mu) return plots;
  plots[0].title = fmt::format("At μ/L = {}", *mu);
  plots[0].is_log_x = false;
  if (const auto deep = deep_plot(claim, settings)) plots.push_back(*deep);
  return plots;
}

}  // namespace optcheck::cli::detail
