#include "properties/engine/order.hpp"

#include <fmt/format.h>

#include <cmath>

namespace optcheck::properties::detail {

/// A ratio such as k/(k + 400) rises to its limit with slopes that shrink geometrically, and
/// Aitken's extrapolation finds where they end. Otherwise a rise counts only if it has lasted for
/// two doublings, since one jump may be the search's luck.
double rise_in_the_limit(std::span<const double> scores) {
  const std::size_t count = scores.size();
  if (count < 2) return 0;
  const auto slope = [&](std::size_t back) {
    return scores[count - 1 - back] - scores[count - 2 - back];
  };
  if (count == 2 || slope(0) <= 0) return slope(0);
  if (count > 3 && slope(2) > slope(1) && slope(1) > slope(0)) {
    const double shrinking = (slope(1) - slope(0)) / (slope(2) - slope(1));
    if (shrinking < 0.8)
      return std::max(slope(0) - (slope(1) - slope(0)) * shrinking / (1 - shrinking), 0.0);
  }
  return std::max(std::min(slope(0), slope(1)), 0.0);
}

std::optional<Order> order_of(const Trail& leader, std::span<const double> scores) {
  const Reading& last = leader.mark().reading;
  if (!last.has_ratio()) return std::nullopt;
  const bool is_lower_bound = leader.site().is_lower_bound;
  const auto bound_of = [&](const Reading& reading) {
    return is_lower_bound ? reading.left : reading.right;
  };
  const auto power_between = [&](const Reading& early, const Reading& late, const auto& side) {
    return static_cast<double>(std::log2(side(late) / side(early)) /
                               std::log2(1.0 * late.k / early.k));
  };
  const std::optional<Reading> half = leader.reading_at(last.k / 2);
  if (!half || half->k >= last.k) return std::nullopt;
  Order order{
      .k = last.k, .bound = power_between(*half, last, bound_of), .is_lower_bound = is_lower_bound};

  double rise = rise_in_the_limit(scores);
  if (!leader.rise()) {
    Trail shorter = leader;
    if (!shorter.move_to(half->k, leader.digits())) return std::nullopt;
    shorter.tune(1, 1.0 / 32, HUGE_VAL);
    rise = shorter.rise().value_or(NAN);
  }
  order.worst_case = order.bound + (is_lower_bound ? -rise : rise);
  if (!std::isfinite(order.worst_case)) return std::nullopt;

  // A geometric sequence falls twice as many binary orders in each doubling of k.
  const std::optional<Reading> quarter = leader.reading_at(last.k / 4);
  order.is_linear = quarter && order.bound < -0.1 &&
                    std::abs(order.bound / power_between(*quarter, *half, bound_of) - 2) < 0.2;
  if (order.is_linear && !is_lower_bound)
    order.worst_case = order.bound + leader.rise().value_or(0);
  return order;
}

std::string order_text(const Order& order) {
  const int half = order.k / 2;
  const auto growth = [&](double power) {
    if (!order.is_linear) return fmt::format("k^{:.2f}", std::abs(power) < 0.005 ? 0 : power);
    const double factor = std::pow(1.0 * order.k / half, power / (order.k - half));
    const int nines = factor == 1 ? 0 : static_cast<int>(-std::log10(std::abs(1 - factor)));
    return fmt::format("{:.{}g}^k", factor, 4 + std::max(nines, 0));
  };
  return fmt::format("the worst case goes as {}, and the bound as {}", growth(order.worst_case),
                     growth(order.bound));
}

}  // namespace optcheck::properties::detail
