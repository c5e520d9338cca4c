#include "properties/prover/potentials/coefficients.hpp"

#include <numeric>

namespace optcheck::properties::detail::prover {

namespace {

constexpr std::array denominators{1, 2, 4, 3, 8, 6, 16};
constexpr int most_solves = 40;
/// Once one coefficient is 1, the goal may come with this share of the weight that it had.
constexpr double leeway = 0.05;

using Fixed = std::vector<std::optional<mpq_class>>;

mpq_class fraction_near(double value, int denominator) {
  mpq_class fraction(std::lround(value * denominator), denominator);
  fraction.canonicalize();
  return fraction;
}

/// 0, and then those on either side, the simplest first.
std::vector<mpq_class> fractions_around(double near) {
  std::vector<mpq_class> all{0};
  for (const int denominator : denominators) {
    for (const double side : {-0.5, 0.5}) {
      const mpq_class value =
          fraction_near(near + side * std::copysign(1.0, near) / denominator, denominator);
      if (std::ranges::count(all, value) == 0) all.push_back(value);
    }
  }
  return all;
}

/// Fixes the coefficients in turn, each at the simplest fraction that leaves values for the rest.
/// The bound comes first, then the products with the first vector, which seldom have a choice; and
/// within those the highest degree.
class Rounding {
 public:
  Rounding(const Ansatz& ansatz, const Conditions& conditions, Budget& budget)
      : ansatz_(ansatz),
        conditions_(conditions),
        summands_(conditions.summands),
        budget_(budget),
        order_(summands_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    const bool has_two =
        std::ranges::any_of(order_, [&](int i) { return vectors_of(i).second > 0; });
    std::ranges::stable_sort(order_, {}, [&](int i) {
      const Summand& summand = summands_[i];
      const bool is_in_row = has_two && vectors_of(i).first == 0;
      return std::tuple(summand.quantity != summands_[0].quantity, !is_in_row,
                        is_in_row ? summand.quantity : 0, -summand.degree_in_k, -summand.degree());
    });
  }

  /// `near` nearly meets the conditions.
  std::optional<Fixed> settled(Fixed fixed, const Eigen::VectorXd& near, bool may_complete = true) {
    const auto next = std::ranges::find_if(order_, [&](int i) { return !fixed[i]; });
    if (next == order_.end()) return values_with(fixed) ? std::optional(fixed) : std::nullopt;
    if (may_complete && next != order_.begin() && vectors_of(next[-1]).first == 0 &&
        vectors_of(*next).first != 0) {
      const Fixed square = with_square_completed(fixed);
      const std::optional<Eigen::VectorXd> rest =
          square == fixed ? std::nullopt : values_with(square);
      if (std::optional<Fixed> all = rest ? settled(square, *rest, false) : std::nullopt)
        return all;
    }

    // Its feasible values are an interval about `near`.
    double lowest = -HUGE_VAL;
    double highest = HUGE_VAL;
    std::vector<mpq_class> values = fractions_around(near[*next]);
    const auto is_at = [&](const mpq_class& value) {
      return 4 % value.get_den() == 0 && std::abs(value.get_d() - near[*next]) < 0.01;
    };
    std::stable_partition(values.begin(), values.end(), is_at);
    for (const mpq_class& value : values) {
      if (value.get_d() <= lowest || value.get_d() >= highest) continue;
      fixed[*next] = value;
      const bool is_sure = std::abs(value.get_d() - near[*next]) < 1e-3;
      const std::optional<Eigen::VectorXd> rest = is_sure ? near : values_with(fixed);
      if (!rest) (value < near[*next] ? lowest : highest) = value.get_d();
      if (std::optional<Fixed> all = rest ? settled(fixed, *rest, may_complete) : std::nullopt)
        return all;
    }
    return std::nullopt;
  }

 private:
  std::pair<int, int> vectors_of(int summand) const {
    return ansatz_.quantities[summands_[summand].quantity].vectors.value_or(std::pair(-1, -1));
  }

  /// The products of the other distances, if all are to make one square with those of the first.
  Fixed with_square_completed(const Fixed& fixed) const {
    std::vector<int> pivots;
    std::vector<int> row;
    for (int i = 0; i < std::ssize(fixed); ++i) {
      if (vectors_of(i).first == 0 && fixed[i] != 0)
        (vectors_of(i).second == 0 ? pivots : row).push_back(i);
    }
    if (pivots.size() != 1) return fixed;
    Fixed square = fixed;
    for (int i = 0; i < std::ssize(fixed); ++i) {
      const auto [u, v] = vectors_of(i);
      if (u < 1 || (u == v && ansatz_.quantities[summands_[i].quantity].has_gradient)) continue;
      mpq_class sum = 0;
      for (const int a : row) {
        for (const int b : row) {
          if (vectors_of(a).second == u && vectors_of(b).second == v &&
              exponents_of(a, b) == exponents_of(i, pivots[0]))
            sum += fixed[a].value_or(0) * fixed[b].value_or(0);
        }
      }
      square[i] = sum / (u == v ? 4 : 2) / fixed[pivots[0]].value_or(1);
    }
    return square;
  }

  /// Of the product of two summands' factors.
  std::vector<int> exponents_of(int a, int b) const {
    std::vector<int> sum = summands_[a].exponents;
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += summands_[b].exponents[i];
    return sum;
  }

  static Eigen::VectorXd values_of(const Fixed& fixed) {
    Eigen::VectorXd values(fixed.size());
    for (int i = 0; i < values.size(); ++i) values[i] = fixed[i].value_or(0).get_d();
    return values;
  }

  /// In the coefficients that are still open.
  std::vector<Condition> conditions_with(const Fixed& fixed) const {
    const Eigen::VectorXd values = values_of(fixed);
    std::vector<Condition> rest = conditions_.all;
    for (Condition& condition : rest) {
      Eigen::MatrixXd& shares = condition.shares;
      for (int i = 0; i < shares.rows(); ++i)
        condition.goal.add(shares.row(i).dot(values), condition.parts[i]);
      int open = 0;
      for (int j = 0; j < values.size(); ++j) {
        if (!fixed[j]) shares.col(open++) = shares.col(j);
      }
      shares.conservativeResize(shares.rows(), open);
    }
    return rest;
  }

  std::optional<Eigen::VectorXd> values_with(const Fixed& fixed) {
    const std::optional<Eigen::VectorXd> found =
        ++solves_ > most_solves ? std::nullopt : unknowns_for(conditions_with(fixed), budget_);
    if (!found) return std::nullopt;
    Eigen::VectorXd values = values_of(fixed);
    for (int i = 0, open = 0; i < values.size(); ++i) {
      if (!fixed[i]) values[i] = (*found)[open++];
    }
    return values;
  }

  const Ansatz& ansatz_;
  const Conditions& conditions_;
  const std::vector<Summand>& summands_;
  Budget& budget_;
  std::vector<int> order_;
  int solves_ = 0;
};

/// A coefficient costs the more, the higher its degree and the smaller it was before.
Eigen::VectorXd sparse_solution(const Conditions& conditions, const Eigen::VectorXd& before,
                                Budget& budget) {
  Eigen::VectorXd costs(conditions.summands.size());
  for (int i = 0; i < costs.size(); ++i) {
    costs[i] = 1 + conditions.summands[i].degree() + 0.01 * i;
    if (before.size() > 0)
      costs[i] *= 0.3 / (0.05 + std::abs(before[i]) / before.cwiseAbs().maxCoeff());
  }
  return cheapest_unknowns(conditions.all, costs, budget);
}

std::optional<Potential> rounded(const Ansatz& ansatz, Conditions conditions,
                                 const Eigen::VectorXd& near, Budget& budget) {
  // The first quantity is of the bound, and its leading coefficient is made 1.
  const std::vector<Summand>& summands = conditions.summands;
  int unit = 0;
  for (int i = 1; i < near.size() && summands[i].quantity == summands[0].quantity; ++i) {
    const double lead = summands[i].degree_in_k > summands[unit].degree_in_k ? 0.3 : 1;
    if (std::abs(near[i]) > lead * std::abs(near[unit])) unit = i;
  }
  const double scale = std::abs(near[unit]);
  for (Condition& condition : conditions.all)
    condition.goal.add(leeway / scale - 1, Sampled(condition.goal));
  Fixed fixed(near.size());
  fixed[unit] = near[unit] > 0 ? 1 : -1;
  const std::optional<Fixed> all =
      Rounding(ansatz, conditions, budget).settled(fixed, near / scale);
  if (!all) return std::nullopt;
  Potential potential;
  for (std::size_t i = 0; i < all->size(); ++i) {
    if (const mpq_class value = (*all)[i].value_or(0); value != 0)
      potential.emplace_back(conditions.summands[i], value);
  }
  return potential;
}

}  // namespace

std::optional<Potential> simplest_potential(const Ansatz& ansatz,
                                            const std::vector<Summand>& summands, const Poser& pose,
                                            Budget& budget) {
  const Conditions conditions = pose(summands);
  if (!unknowns_for(conditions.all, budget)) return std::nullopt;
  const Eigen::VectorXd near =
      sparse_solution(conditions, sparse_solution(conditions, {}, budget), budget);
  const double largest = near.cwiseAbs().maxCoeff();
  if (!(largest > 0)) return std::nullopt;

  // The sparsest may be irrational where one with a few more summands is not.
  std::set<int> quantities;
  for (int i = 0; i < near.size(); ++i) {
    if (std::abs(near[i]) > 5e-3 * largest) quantities.insert(conditions.summands[i].quantity);
  }
  std::vector<Summand> few;
  std::vector<double> values;
  for (int i = 0; i < near.size(); ++i) {
    if (!quantities.contains(conditions.summands[i].quantity)) continue;
    few.push_back(conditions.summands[i]);
    values.push_back(near[i]);
  }
  Conditions fewer = pose(few);
  if (fewer.summands.size() != few.size()) return std::nullopt;
  return rounded(ansatz, std::move(fewer), Eigen::VectorXd::Map(values.data(), std::ssize(values)),
                 budget);
}

}  // namespace optcheck::properties::detail::prover
