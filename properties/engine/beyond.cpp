#include "properties/engine/beyond.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "properties/engine/json.hpp"
#include "properties/engine/order.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/watchdog.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail {

namespace {

/// Where the cheap families never do as badly as the search did, they cannot vouch for long runs,
/// and a steep rise at the end of the search is the better guide.
std::optional<Order> likeliest_order(const Followed& followed,
                                     const std::map<int, double>& searched) {
  constexpr double steep = 0.3;
  if (!followed.order || searched.empty() || followed.has_worse_factor) return followed.order;
  const auto [k, ratio] = *searched.rbegin();
  const auto after_half = searched.upper_bound(k / 2);
  if (k < 10 || after_half == searched.begin() || followed.largest_ratio > ratio / 2)
    return followed.order;
  const auto [half, earlier] = *std::prev(after_half);
  const double rise = std::log(ratio / earlier) / std::log(1.0 * k / half);
  if (followed.order->is_linear || followed.order->excess() > order_tolerance)
    return followed.order;
  if (!(rise > steep)) return followed.order->excess() < -steep ? std::nullopt : followed.order;
  Order order = *followed.order;
  order.k = k;
  order.worst_case = order.bound + (order.is_lower_bound ? -rise : rise);
  return order;
}

/// A hypothesis at each k, such as a line search, leaves a choice at each step. A long run makes
/// those choices blindly, so only the search can tell whether a geometric bound keeps up.
bool outruns_linear_rate(const Claim& claim, const Result& result) {
  const auto binds_each_step = [](const thm::Assertion& line) {
    return line.is(thm::Keyword::assume) && line.has_k && !line.is_in_limits;
  };
  const auto is_level = [](const auto& earlier, const auto& later) {
    return !(later.second > earlier.second * (1 + 1e-4));
  };
  const std::map<int, double>& searched = result.tightness_by_k;
  return claim.theorem && std::ranges::any_of(claim.theorem->assertions, binds_each_step) &&
         (!result.order || result.order->is_linear) && searched.size() > 3 &&
         std::ranges::adjacent_find(searched, is_level) == searched.end();
}

/// A claim need not be written for a k that it does not speak of, so it may crash or hang there.
/// That costs only the warning.
void warn_of_failure_after(const Runner& runner, int last_k, const std::vector<Family>& families,
                           Result& result) {
  const auto look = [&](std::size_t /*only*/) {
    watch_for_hang(std::chrono::seconds(40));
    Settings settings = runner.settings();
    settings.heartbeat = nullptr;
    const Followed followed = follow(runner.with(settings).unbounded(), families, last_k + 1,
                                     longest_run, std::max(result.tightness.value_or(0), 0.0));
    Result beyond{.order = likeliest_order(followed, result.tightness_by_k)};
    if (followed.violation && followed.violation->k > last_k) {
      beyond.fails_at = followed.violation->k;
      beyond.warning = fmt::format("it is false at k = {}, beyond its range", *beyond.fails_at);
    } else if (followed.has_worse_factor || !doubt_about_order(beyond).empty()) {
      beyond.warning = "it is likely to be false beyond its range, since its order is too good";
    }
    return pack(beyond);
  };
  in_processes(1, 1, look, [&](std::size_t /*only*/, const Ending& ending) {
    if (!ending.returned()) return;
    const Result beyond = unpack(ending.output);
    result.order = beyond.order ? beyond.order : result.order;
    result.fails_at = beyond.fails_at;
    result.warning = beyond.warning;
  });
}

}  // namespace

Followed look_past_the_sample(const Runner& runner, const Range& horizon,
                              const std::vector<Family>& families, Result& result) {
  const std::vector<int>& searched = runner.settings().search_at;
  const auto last_k = static_cast<int>(horizon.highest);
  Followed followed;
  if (searched.empty() || last_k > *std::max_element(searched.begin(), searched.end())) {
    followed = follow(runner, families, std::max(static_cast<int>(horizon.lowest), 1), last_k,
                      std::max(result.tightness.value_or(0), 0.0));
    result.order = likeliest_order(followed, result.tightness_by_k);
    if (followed.last_k > 0) result.covered.followed_to = followed.last_k;
    if (followed.violation) return followed;
    if (followed.has_worse_factor && last_k >= longest_run)
      result.reason = fmt::format(
          "its linear rate has a better factor than the worst case, though no violation was "
          "reached by k = {}",
          followed.last_k);
    else if (followed.limit && last_k >= longest_run)
      result.reason =
          fmt::format("measured/bound tends to {:.7g}, though no violation was reached by k = {}",
                      *followed.limit, followed.last_k);
    else if (last_k >= longest_run && outruns_linear_rate(runner.claim(), result))
      result.reason = fmt::format(
          "measured/bound rises at each k of the search, up to k = {}, and longer runs cannot "
          "choose the worst steps that meet the hypotheses",
          result.tightness_by_k.rbegin()->first);
  }
  if (last_k < longest_run) warn_of_failure_after(runner, last_k, families, result);
  return followed;
}

std::string doubt_about_order(const Result& result) {
  if (!result.order || result.order->excess() <= order_tolerance) return "";
  return fmt::format("measured/bound is still rising at k = {}, though no violation was reached",
                     result.order->k);
}

}  // namespace optcheck::properties::detail
