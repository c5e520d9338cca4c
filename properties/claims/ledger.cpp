#include "properties/claims/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <tuple>

namespace optcheck::properties::detail {

namespace {

/// A ratio counts only where the allowance is this small a part of the bound. So neither a case
/// whose sides both vanish nor one made of noise is evidence of tightness.
constexpr double resolution = 1e-5;

bool same_place(Location a, Location b) {
  return a.line == b.line && (a.file == b.file || std::strcmp(a.file, b.file) == 0);
}

}  // namespace

bool Site::same_as(const Site& other) const {
  return same_place(location, other.location) && name == other.name && is_step == other.is_step;
}

int Ledger::site(Location location, std::string_view name, bool is_step) {
  for (int i = 0; i < std::ssize(sites); ++i) {
    const Site& known = sites[i];
    if (same_place(known.location, location) && known.is_step == is_step && known.name == name) {
      return i;
    }
  }
  sites.push_back({.location = location, .name = std::string(name), .is_step = is_step});
  return static_cast<int>(sites.size()) - 1;
}

void Ledger::count(int site) {
  ++sites[site].count;
  if (k) ks = ks ? std::pair(std::min(ks->first, *k), std::max(ks->second, *k)) : std::pair(*k, *k);
}

template <class Float>
Ledger::Entry Ledger::compare(int site, const Comparison<Float>& comparison) {
  count(site);
  Comparison<Float> balanced = comparison;
  if (hints.balanced) [[unlikely]] {
    std::tie(balanced.left, balanced.right) = *hints.balanced;
    balanced.is_against_zero = false;
  }
  if (Site& record = sites[site]; k && !record.is_step && comparison.relation != Relation::equal &&
                                  (!record.last || record.last->k <= *k)) {
    record.last = {*k, balanced.left, balanced.right, balanced.allowance, balanced.is_against_zero};
  }
  const Float excess = comparison.excess;
  if (std::isnan(excess)) return {add_breach(site, Breach::Kind::not_a_number, 0)};
  if (std::isinf(excess)) {
    return {excess > 0 ? add_breach(site, Breach::Kind::exceeded, excess) : nullptr};
  }
  if (!std::isfinite(comparison.allowance)) {
    return {add_breach(site, Breach::Kind::not_a_number, 0)};
  }
  Entry entry;
  if (comparison.relation != Relation::equal)
    entry.peak = add_ratio(site, hints.has_no_ratio ? balanced : comparison);
  sites[site].is_strict = comparison.relation == Relation::below;
  if (excess > comparison.allowance || hints.is_exact_tie) {
    entry.breach = add_breach(site, Breach::Kind::exceeded, excess);
  } else if (comparison.relation == Relation::below && excess >= -comparison.allowance) {
    entry.breach = add_breach(site, Breach::Kind::tied, 0);
  } else if (comparison.relation == Relation::equal && comparison.right > comparison.allowance) {
    sites[site].closeness = 1;
  }
  if (comparison.allowance > largest_allowance) has_run_away = true;
  return entry;
}

Ledger::Entry Ledger::require(int site, bool satisfied, Breach::Kind otherwise) {
  count(site);
  return {satisfied ? nullptr : add_breach(site, otherwise, 1)};
}

SharedSides* Ledger::add_breach(int site, Breach::Kind kind, long double excess) {
  if (has_run_away) return nullptr;
  breaches.push_back({kind, site, sites[site].count, k, excess});
  return &breaches.back().sides;
}

template <class Float>
SharedSides* Ledger::add_ratio(int site, const Comparison<Float>& comparison) {
  const auto [relation, left, right, excess, allowance, size, is_against_zero] = comparison;
  Site& record = sites[site];
  const bool tied = std::abs(excess) <= allowance;
  // −a ≤ −b says b ≤ a.
  const bool mirrored = left < 0 && right < 0;
  const Float bound = mirrored ? -left : right;
  if (left == 0 || !(bound * resolution > allowance)) {
    record.blurred = record.blurred || tied;
    const bool has_margin = -excess * resolution > allowance;
    return has_margin && !record.is_step
               ? add_peak(site, static_cast<double>(excess / size - 1), std::nullopt)
               : nullptr;
  }
  const auto ratio = tied ? 1 : static_cast<double>((mirrored ? -right : left) / bound);
  if (k != 0) record.closeness = std::max(record.closeness.value_or(ratio), ratio);
  return record.is_step ? nullptr : add_peak(site, ratio, bound);
}

SharedSides* Ledger::add_peak(int site, double ratio, std::optional<long double> denominator) {
  const Peak reached{k, ratio, site, denominator.has_value(), denominator.value_or(0)};
  if (k && peaks.empty()) peaks.reserve(128);
  // Loops run upward in k, so the peak is nearly always new or the last.
  auto peak = peaks.end();
  if (!peaks.empty() && k <= peaks.back().k) {
    peak = std::lower_bound(peaks.begin(), peaks.end(), k,
                            [](const Peak& known, auto wanted) { return known.k < wanted; });
  }
  if (peak == peaks.end() || peak->k != k) return &peaks.insert(peak, reached)->sides;
  if (ratio <= peak->ratio) return nullptr;
  *peak = reached;
  return &peak->sides;
}

const Peak* Ledger::tightest() const {
  const Peak* best = nullptr;
  for (const Peak& peak : peaks) {
    if (peak.is_evidence() && (best == nullptr || peak.ratio > best->ratio)) best = &peak;
  }
  return best;
}

const Peak* Ledger::peak_at(std::optional<int> iteration) const {
  const auto found = std::find_if(peaks.begin(), peaks.end(),
                                  [&](const Peak& peak) { return peak.k == iteration; });
  return found == peaks.end() ? nullptr : &*found;
}

bool Ledger::compared_statement() const {
  return std::any_of(sites.begin(), sites.end(), [](const Site& site) { return !site.is_step; });
}

template Ledger::Entry Ledger::compare(int, const Comparison<double>&);
template Ledger::Entry Ledger::compare(int, const Comparison<long double>&);

}  // namespace optcheck::properties::detail
