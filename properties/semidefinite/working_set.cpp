#include "properties/semidefinite/working_set.hpp"

#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

/// With so few, one large program is quicker than several small ones.
constexpr std::size_t few_inequalities = 150;

/// A certificate's object may have 4,096 keys.
constexpr std::size_t most_inequalities = 4000;

/// Exact elimination takes about a second on so many.
constexpr std::size_t most_in_reserve = 12'000;

/// An inequality between two points is named "KIND i j".
bool is_between_distant_points(const std::string& name) {
  const std::vector<std::string_view> words = split(name, ' ');
  if (words.size() != 3) return false;
  const int i = number_in<int>(words[1]).value();
  const int j = number_in<int>(words[2]).value();
  return i != 0 && j != 0 && std::abs(i - j) > 1;
}

/// Its value, as a share of the bound and the terms that make it up.
double breach_of(const Form& form, const Estimate& estimate) {
  const Configuration& worst = estimate.worst;
  double terms = std::abs(estimate.bound.get_d()) + std::abs(form.constant.get_d());
  for (const auto& [i, factor] : form.scalars) terms += std::abs(factor.get_d() * worst.scalars[i]);
  for (const auto& [factor, left, right] : form.products)
    terms += std::abs(factor.get_d() * worst.vector(left).dot(worst.vector(right)));
  return worst.value(form) / terms;
}

}  // namespace

WorkingSet::WorkingSet(const Inequalities& inequalities) : inequalities_(inequalities) {
  const bool are_few = inequalities.at_most_zero.size() <= few_inequalities;
  for (const auto& [name, form] : inequalities.at_most_zero) {
    if (are_few || !is_between_distant_points(name)) selection_.in_use.insert(name);
  }
}

double WorkingSet::cost(Precision precision) const {
  return cost_of_sdp(static_cast<int>(selection_.in_use.size()), inequalities_.vectors, precision);
}

std::vector<Estimate> WorkingSet::solve(Precision precision, double& work, Estimation::Basis basis,
                                        const std::set<int>& idle) {
  const std::size_t before = selection_.in_use.size();
  std::size_t& most = selection_.most_in_use = most_inequalities;
  while (most > before &&
         cost_of_sdp(static_cast<int>(most), inequalities_.vectors, precision) > work)
    most -= most / 16 + 1;
  std::vector<Estimate> estimates =
      Estimation(inequalities_, selection_, basis, idle).solve(precision);
  const std::size_t watched = std::exchange(selection_.in_reserve, {}).size();
  if (watched > 0 && !estimates.empty()) {
    for (const auto& [name, multiplier] : estimates.front().multipliers)
      selection_.in_use.insert(name);
  }
  const std::size_t after = selection_.in_use.size();
  had_reserve_ = watched > 0;
  is_done_ = had_reserve_ && (after == before || after >= most ||
                              before + watched == inequalities_.at_most_zero.size());
  work -= cost(precision);
  return estimates;
}

bool WorkingSet::add_broken(const Estimate& estimate, double tolerance) {
  if (is_done_) return false;
  std::multimap<double, const std::string*, std::greater<>> by_breach;
  for (const auto& [name, form] : inequalities_.at_most_zero) {
    if (selection_.in_use.contains(name)) continue;
    const double breach = breach_of(form, estimate);
    by_breach.emplace(std::isnan(breach) ? 0 : breach, &name);
  }
  if (by_breach.empty() || !(by_breach.begin()->first > tolerance)) return false;
  for (const auto& [breach, name] : by_breach) {
    if (selection_.in_reserve.size() < most_in_reserve) selection_.in_reserve.insert(*name);
  }
  return true;
}

bool WorkingSet::add_all() {
  const std::size_t all = inequalities_.at_most_zero.size();
  if (selection_.in_use.size() == all || all > most_inequalities) return false;
  for (const auto& [name, form] : inequalities_.at_most_zero) selection_.in_use.insert(name);
  selection_.in_reserve.clear();
  return true;
}

}  // namespace optcheck::properties::detail
