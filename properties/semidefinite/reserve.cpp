#include "properties/semidefinite/reserve.hpp"

#include <algorithm>

namespace optcheck::properties::detail {

Reserve::Reserve(std::vector<bool> is_held, std::size_t most_in_use)
    : is_held_(std::move(is_held)), most_in_use_(most_in_use) {
  for (int u = 0; u < std::ssize(is_held_); ++u) {
    if (!is_held_[u]) in_use_.push_back(u);
  }
}

double Reserve::room(const Vector<double>& before, const Vector<double>& after) const {
  auto least = infinity<double>();
  for (Index u = 0; u < before.size(); ++u) {
    if (is_held_[u] && before[u] > 0 && after[u] < before[u])
      least = std::min(least, before[u] / (before[u] - after[u]));
  }
  return least;
}

std::vector<int> Reserve::call_up(const Vector<double>& before, const Vector<double>& now,
                                  const Vector<double>& after, bool takes_all) {
  std::vector<std::pair<double, int>> due;
  for (int u = 0; u < before.size(); ++u) {
    if (!is_held_[u]) continue;
    if (now[u] <= 0) {
      due.emplace_back(now[u], u);
    } else if (before[u] > 0 && after[u] < 0) {
      due.emplace_back(after[u] / before[u], u);
    }
  }
  std::sort(due.begin(), due.end());
  // A few turn the path away from many others.
  const std::size_t few = std::max<std::size_t>(in_use_.size() / 10, 10);
  due.resize(std::min({due.size(), takes_all ? due.size() : few, most_in_use_ - in_use_.size()}));
  std::vector<int> called;
  called.reserve(due.size());
  for (const auto& [urgency, u] : due) {
    is_held_[u] = false;
    in_use_.insert(std::lower_bound(in_use_.begin(), in_use_.end(), u), u);
    called.push_back(u);
  }
  return called;
}

}  // namespace optcheck::properties::detail
