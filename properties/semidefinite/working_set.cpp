#include "properties/semidefinite/working_set.hpp"

#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

/// With so few, one large program is quicker than several small ones.
constexpr std::size_t few_inequalities = 150;

/// A certificate's object may have 4,096 keys.
constexpr std::size_t most_inequalities = 4000;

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
    if (are_few || !is_between_distant_points(name)) chosen_.insert(name);
  }
}

bool WorkingSet::add_broken(const Estimate& estimate, double tolerance) {
  constexpr int most_cautious_rounds = 6;
  std::multimap<double, const std::string*, std::greater<>> broken;
  for (const auto& [name, form] : inequalities_.at_most_zero) {
    if (chosen_.contains(name)) continue;
    if (const double breach = breach_of(form, estimate); breach > tolerance)
      broken.emplace(breach, &name);
  }
  if (broken.empty()) return false;
  const std::size_t before = chosen_.size();
  const bool has_most =
      2 * (before + std::min(before, broken.size())) > inequalities_.at_most_zero.size();
  if ((++rounds_ > most_cautious_rounds || has_most) && add_all()) return true;
  for (const auto& [breach, name] : broken) {
    if (chosen_.size() < std::min(2 * before, most_inequalities)) chosen_.insert(*name);
  }
  return chosen_.size() > before;
}

bool WorkingSet::add_all() {
  const std::size_t all = inequalities_.at_most_zero.size();
  if (chosen_.size() == all || all > most_inequalities) return false;
  for (const auto& [name, form] : inequalities_.at_most_zero) chosen_.insert(name);
  return true;
}

}  // namespace optcheck::properties::detail
