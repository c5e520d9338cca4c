#include "properties/engine/examples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "properties/data/shrink.hpp"
#include "properties/engine/trail.hpp"

namespace optcheck::properties::detail {

namespace {

/// A quick look at a run in double, and then the word of high precision.
struct Property {
  std::function<bool(const Trial&)> seems_to_hold;
  std::function<bool(const Instance&)> holds;
};

constexpr int most_candidates = 20'000;
constexpr int most_confirmations = 600;

/// What a run costs, where an ordinary one costs 1.
double weight_of(const Trial& trial) {
  const bool is_long = trial.ledger.ks && trial.ledger.ks->second > 100;
  return is_long ? LongRuns::work_of(trial, in_double) / 30 : 1;
}

Instance shrink_with(const Runner& runner, Instance instance, const Property& property) {
  double candidates = 0;
  double confirmations = 0;
  const auto test = [&](const Instance& candidate, Complexity to_beat) -> std::optional<Instance> {
    if (candidates > most_candidates || confirmations > most_confirmations) return std::nullopt;
    Trial trial = runner.run(candidate, in_double);
    const double weight = weight_of(trial);
    candidates += weight;
    if (complexity(trial.instance) >= to_beat || !trial.counts() ||
        !property.seems_to_hold(trial)) {
      return std::nullopt;
    }
    confirmations += weight * (weight > 1 ? runner.settings().digits / 50.0 : 1);
    return property.holds(trial.instance) ? std::optional(std::move(trial.instance)) : std::nullopt;
  };
  return shrink(std::move(instance), test);
}

/// Small plain cases that seem to have the property: fresh ones, for longer while they are rare and
/// `best` is large, and a random walk from `best` that redraws a few fields at a time.
std::vector<Instance> other_starts(const Runner& runner, const Instance& best,
                                   const Property& property) {
  constexpr std::uint64_t first_small_case = 1ULL << 40;
  constexpr std::size_t usual_tries = 1000;
  constexpr std::size_t plenty = 20;
  std::vector<Instance> starts;
  std::uint64_t index = first_small_case;
  const auto try_keeping = [&](const Instance& kept) {
    Trial trial = runner.draw(index++, 0, kept);
    const bool found = trial.counts() && property.seems_to_hold(trial);
    if (found) starts.push_back(std::move(trial.instance));
    return found;
  };
  const std::size_t most_tries = complexity(best).dimensions > 1 ? 40 * usual_tries : usual_tries;
  for (std::size_t i = 0; i < usual_tries || (i < most_tries && starts.size() < plenty); ++i)
    try_keeping({});

  Instance walker = best;
  for (std::size_t i = 0; i < usual_tries && walker.fields.size() > 2; ++i) {
    Instance kept = walker;
    kept.fields.erase(kept.fields.begin() + i % kept.fields.size());
    kept.fields.erase(kept.fields.begin() + i / walker.fields.size() % kept.fields.size());
    if (try_keeping(kept) &&
        complexity(starts.back()).dimensions <= complexity(walker).dimensions) {
      walker = starts.back();
    }
  }
  return starts;
}

/// Shrinking alone stops in local minima, so it also starts from the simplest few of other cases.
Instance simplest(const Runner& runner, const Instance& instance, const Property& property) {
  constexpr int most_restarts = 5;
  const auto simpler = [](const Instance& a, const Instance& b) {
    return complexity(a) < complexity(b);
  };
  Instance best = shrink_with(runner, instance, property);
  if (weight_of(runner.run(best, in_double)) > 1) return best;  // No small case is like it.
  std::vector<Instance> starts = other_starts(runner, best, property);
  std::stable_sort(starts.begin(), starts.end(), simpler);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  starts.resize(std::min<std::size_t>(starts.size(), most_confirmations));
  int restarts = 0;
  for (const Instance& start : starts) {
    if (!property.holds(start)) continue;
    best = std::min(best, shrink_with(runner, start, property), simpler);
    if (++restarts == most_restarts) break;
  }
  return best;
}

bool shows_in_double(const Trial& trial, Finding finding) {
  if (finding == Finding::undecided) return !trial.is_clean();
  return finding == Finding::step_broken ? !trial.ledger.breaches.empty()
                                         : trial.breaches_statement();
}

Worked worked(const Site& site, std::optional<int> k, const SharedSides& written) {
  const Sides& sides = *written;
  if (k) *k -= site.ahead;
  const bool has_line = site.location.line > 0;
  return {site.name,
          k,
          sides.left,
          sides.relation,
          sides.right,
          sides.excess,
          has_line ? fmt::format("{}:{}", site.location.file, site.location.line) : ""};
}

/// Without "L = 1" after "L = 1, μ = 0".
std::vector<std::string> without_repeated_values(std::vector<std::string> lines) {
  std::string said = ", ";
  std::erase_if(lines, [&](const std::string& line) {
    const bool is_repeated = said.find(", " + line + ", ") != std::string::npos;
    said += line + ", ";
    return is_repeated;
  });
  return lines;
}

/// The lines that have not been said before.
std::vector<std::string> fresh(std::span<const std::string> lines,
                               std::span<const std::string> said) {
  std::set<std::string_view> seen(said.begin(), said.end());
  std::vector<std::string> kept;
  std::copy_if(lines.begin(), lines.end(), std::back_inserter(kept),
               [&](const std::string& line) { return seen.insert(line).second; });
  return kept;
}

/// Without the middle of a long run.
std::vector<std::string> abridged(std::vector<std::string> kept, int kept_at_each_end) {
  if (std::ssize(kept) > 2 * kept_at_each_end + 1) {
    kept.insert(kept.erase(kept.begin() + kept_at_each_end, kept.end() - kept_at_each_end), "…");
  }
  return kept;
}

}  // namespace

Instance simplest_with(const Runner& runner, Finding finding, const Instance& instance) {
  // A violation too small for double looks like a tie there, or else like two sides that vanish.
  const Trial original = runner.run(instance, in_double);
  const auto any_site = [](const Trial& trial, bool (*test)(const Site&)) {
    return std::any_of(trial.ledger.sites.begin(), trial.ledger.sites.end(), test);
  };
  const auto is_tied = [](const Site& site) { return site.closeness >= 1; };
  const auto is_close = [](const Site& site) { return site.closeness >= 1 || site.blurred; };
  const bool visible = shows_in_double(original, finding);
  const bool only_tied = any_site(original, is_tied) &&
                         !any_site(original, [](const Site& site) { return site.blurred; });
  const auto seems_to_hold = [&](const Trial& trial) {
    return shows_in_double(trial, finding) ||
           (!visible && (only_tied ? any_site(trial, is_tied) : any_site(trial, is_close)));
  };
  const auto holds = [&](const Instance& candidate) {
    // A tie that rounding may have made can be exact on plainer data.
    const Finding found = judge(runner, candidate).finding;
    return found == finding || (finding == Finding::undecided && refutes(runner.claim(), found));
  };
  return simplest(runner, instance, {seems_to_hold, holds});
}

Instance simplest_witness(const Runner& runner, const Instance& instance) {
  const auto holds = [&](const Instance& candidate) { return is_witness(runner, candidate); };
  return simplest(runner, instance, {&Trial::has_only_ties, holds});
}

Instance simplest_as_tight(const Runner& runner, const Instance& instance, std::optional<int> k) {
  const Trial original = runner.run(instance, in_double);
  const Peak* const peak = original.ledger.peak_at(k);
  if (peak == nullptr) return instance;
  const auto is_as_tight = [&](const Trial& trial) {
    const Peak* const other = trial.ledger.peak_at(k);
    return other != nullptr && other->ratio >= peak->ratio - 1e-7 * std::abs(peak->ratio);
  };
  return shrink_with(runner, original.instance,
                     {is_as_tight, [](const Instance& /*candidate*/) { return true; }});
}

Example write_up(const Runner& runner, const Trial& transcribed) {
  const Ledger& ledger = transcribed.ledger;
  Example example{.claim = runner.claim().id,
                  .recipe = runner.claim().recipe,
                  .data = transcribed.instance,
                  .digits = runner.settings().digits,
                  .given = abridged(without_repeated_values(transcribed.transcript.given), 20)};
  std::optional<std::size_t> lines;
  for (const Breach& breach : ledger.breaches) {
    std::optional<Worked>& first = ledger.in_statement(breach) ? example.statement : example.step;
    // Asked about one k alone, it shows the statement at that k.
    const bool is_asked_for = ledger.in_statement(breach) && breach.k &&
                              runner.settings().search_at == std::vector{*breach.k};
    if (first && (!is_asked_for || first->k == *breach.k - ledger.sites[breach.site].ahead))
      continue;
    first = worked(ledger.sites[breach.site], breach.k, breach.sides);
    lines = breach.sides->lines_of_working;
  }
  if (const Peak* const peak = ledger.tightest(); peak != nullptr && ledger.breaches.empty()) {
    example.statement = worked(ledger.sites[peak->site], peak->k, peak->sides);
    lines = peak->sides->lines_of_working;
  }
  const std::span<const std::string> working = transcribed.transcript.working;
  example.working =
      abridged(fresh(working.first(lines.value_or(working.size())), example.given), 8);
  return example;
}

}  // namespace optcheck::properties::detail
