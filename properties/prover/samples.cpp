#include "properties/prover/samples.hpp"

#include <cmath>

namespace optcheck::properties::detail::prover {

namespace {

constexpr std::size_t samples_wanted = 5;
/// On a half line, a share s is at the distance (s/(1 − s)) to this power.
constexpr double spread = 0.6;

double polynomial_at(const kernel::Polynomial& p, const Values& values) {
  double sum = 0;
  for (const auto& [coefficient, powers] : p.terms()) {
    double term = coefficient.get_d();
    for (const auto& [variable, exponent] : powers) term *= std::pow(values.at(variable), exponent);
    sum += term;
  }
  return sum;
}

/// `share`, from 0 to 1, says how far along its interval. NaN if that is empty.
double next_value(const tactics::Field& field, const Values& earlier, double share) {
  if (const auto& square = field.square_of(static_cast<int>(earlier.size())))
    return std::sqrt(polynomial_at(*square, earlier));
  const tactics::Variable& variable = field.variables()[earlier.size()];
  double lower = -HUGE_VAL;
  double upper = HUGE_VAL;
  for (const tactics::Bound& bound : variable.lower)
    lower = std::max(lower, value_at(bound.value, earlier));
  for (const tactics::Bound& bound : variable.upper)
    upper = std::min(upper, value_at(bound.value, earlier));
  const auto is_open = [&](const std::vector<tactics::Bound>& bounds) {
    return std::ranges::any_of(bounds, [&](const tactics::Bound& bound) {
      return bound.is_open && value_at(bound.value, earlier) == lower;
    });
  };
  if (lower == upper && !is_open(variable.lower) && !is_open(variable.upper)) return lower;
  if (!(lower < upper)) return NAN;
  const double distance = std::pow(share / (1 - share), spread);
  if (std::isfinite(lower))
    return std::isfinite(upper) ? std::lerp(lower, upper, share) : lower + distance;
  return std::isfinite(upper) ? upper - distance : 5 * share - 2;
}

/// `share` is asked with the number of samples so far, the variable, and a number from 0 to 1.
std::vector<Values> values_meeting(const tactics::Field& field,
                                   const std::vector<kernel::Form>& facts, std::size_t count,
                                   const auto& share) {
  std::vector<Values> samples;
  for (std::size_t attempt = 1; attempt <= 40 * count && samples.size() < count; ++attempt) {
    Values values;
    while (values.size() < field.variables().size()) {
      // Each variable goes round at its own irrational speed.
      const double turn = std::fmod(
          static_cast<double>(attempt) * std::sqrt(2 + 3.1 * static_cast<double>(values.size())),
          1);
      values.push_back(
          next_value(field, values,
                     share(attempt < 4 * count ? samples.size() : count - 1, values.size(), turn)));
    }
    const auto is_false = [&](const kernel::Form& fact) {
      return is_number(fact) && value_at(fact.coefficient(kernel::one), values) < -1e-9;
    };
    if (std::all_of(values.begin(), values.end(),
                    [](double value) { return std::isfinite(value); }) &&
        std::none_of(facts.begin(), facts.end(), is_false))
      samples.push_back(std::move(values));
    if (field.variables().empty()) break;
  }
  return samples;
}

std::vector<Values> values_meeting(const tactics::Field& field,
                                   const std::vector<kernel::Form>& facts) {
  return values_meeting(field, facts, samples_wanted, [](std::size_t sample, auto, double turn) {
    const double near_end = 0.04 + 0.1 * turn;
    return std::array{0.3 + 0.4 * turn, 1 - near_end, near_end,
                      turn < 0.5 ? near_end : 1 - near_end, 0.05 + 0.9 * turn}[sample];
  });
}

}  // namespace

double value_at(const kernel::Exact& number, const Values& values) {
  return polynomial_at(number.numerator(), values) / polynomial_at(number.denominator(), values);
}

Sampled sampled(const windows::Window& window, const kernel::Form& form, const Values& values) {
  const Eigen::Index n = std::ssize(window.unknowns.vector_names());
  Sampled all{Eigen::MatrixXd::Zero(n + 1, n + 1),
              Eigen::VectorXd::Zero(std::ssize(window.unknowns.scalar_names()))};
  for (const auto& [monomial, coefficient] : form.terms) {
    const auto [i, j] = monomial;
    const std::optional<mpq_class> constant = coefficient.constant();
    const double value = constant ? constant->get_d() : value_at(coefficient, values);
    if (i >= 0) {
      all.matrix(i, j) = all.matrix(j, i) = i == j ? value : value / 2;
    } else {
      (j < 0 ? all.matrix(n, n) : all.scalars[j]) = value;
    }
  }
  return all;
}

std::vector<Values> spread_samples(const tactics::Field& field,
                                   const std::vector<kernel::Form>& facts,
                                   const std::vector<double>& ranges, std::size_t count) {
  return values_meeting(field, facts, count, [&](std::size_t sample, std::size_t i, double turn) {
    const tactics::Variable& variable = field.variables()[i];
    const auto is_open = [](const auto& bounds) {
      return std::ranges::any_of(bounds, &tactics::Bound::is_open);
    };
    if (ranges[i] == at_extremes && !variable.lower.empty())
      return sample % 4 == 3 ? 0.9 : is_open(variable.lower) ? 1e-7 : 0;
    if (!variable.lower.empty() && !variable.upper.empty())
      return sample % 3 != 1 ? 0.1 + 0.85 * turn : is_open(variable.upper) ? 0.9 : 1;
    if (ranges[i] <= 0) return sample % 3 == 2 ? 0.1 + 0.8 * turn : 0.35 + 0.3 * turn;
    const auto moves = [](const tactics::Bound& bound) { return !bound.value.constant(); };
    const bool is_at_bound =
        std::ranges::any_of(variable.lower, moves) ? sample % 4 != 2 : sample == 0;
    const double distance = is_at_bound && !is_open(variable.lower) ? 0
                            : sample == 1                           ? ranges[i]
                                          : 0.3 * std::pow(ranges[i] / 0.3, turn);
    const double odds = std::pow(distance, 1 / spread);
    return odds / (1 + odds);
  });
}

std::vector<std::vector<Values>> sets_of_samples(const tactics::Field& field,
                                                 std::vector<kernel::Form> facts,
                                                 const kernel::Form& goal) {
  std::vector<std::vector<Values>> sets{values_meeting(field, facts)};
  if (is_number(goal)) {
    facts.push_back(kernel::Form() - goal);
    sets.push_back(values_meeting(field, facts));
    sets.push_back(values_meeting(field, {facts.back()}));
  }
  std::erase(sets, std::vector<Values>());
  return sets;
}

/// For each sample, the facts and then the goal.
struct Chooser::Data {
  Budget& budget;
  std::vector<std::vector<Sampled>> forms{};

  std::optional<Eigen::VectorXd> solve(std::size_t sample, const std::vector<int>& facts) const {
    // In the manner of the products that its steps take.
    const auto m = static_cast<double>(facts.size());
    const auto n = static_cast<double>(forms[sample].back().matrix.rows());
    budget.spend(1e-4 + 2e-8 * m * (n * n + m) * (m + n));
    std::vector<const Sampled*> chosen;
    chosen.reserve(facts.size());
    for (const int fact : facts) chosen.push_back(&forms[sample][fact]);
    return weights_for(forms[sample].back(), chosen);
  }
};

Chooser::Chooser(const windows::Window& window, const kernel::Form& goal,
                 const std::vector<kernel::Form>& forms, const std::vector<Values>& samples,
                 Budget& budget)
    : data_(std::make_unique<Data>(Data{budget})) {
  for (const Values& values : samples) {
    std::vector<Sampled>& all = data_->forms.emplace_back();
    for (const kernel::Form& form : forms) all.push_back(sampled(window, form, values));
    all.push_back(sampled(window, goal, values));
  }
}

Chooser::~Chooser() = default;

bool Chooser::suffice(const std::vector<int>& facts) const {
  for (std::size_t sample = 0; sample < data_->forms.size(); ++sample) {
    if (!data_->solve(sample, facts)) return false;
  }
  return true;
}

/// The first facts are the ones most wanted. So it finds the shortest run of them that is enough,
/// keeps the last of that run, and does the same again before it.
std::optional<std::vector<int>> Chooser::fewest(std::vector<int> facts) const {
  std::vector<int> kept;
  const auto with_first = [&](std::size_t count) {
    std::vector<int> some = kept;
    some.insert(some.end(), facts.begin(), facts.begin() + static_cast<std::ptrdiff_t>(count));
    return some;
  };
  std::size_t enough = std::min<std::size_t>(facts.size(), 16);
  while (!suffice(with_first(enough))) {
    if (enough == facts.size()) return std::nullopt;
    enough = std::min(3 * enough, facts.size());
  }
  while (enough > 0 && !suffice(kept)) {
    for (std::size_t too_few = 0; enough - too_few > 1;) {
      const std::size_t middle = (too_few + enough) / 2;
      (suffice(with_first(middle)) ? enough : too_few) = middle;
    }
    kept.push_back(facts[--enough]);
  }
  std::reverse(kept.begin(), kept.end());
  return kept;
}

std::vector<double> Chooser::weights(const std::vector<int>& facts) const {
  const Eigen::VectorXd found =
      data_->solve(0, facts).value_or(Eigen::VectorXd::Ones(std::ssize(facts)));
  return {found.begin(), found.end()};
}

}  // namespace optcheck::properties::detail::prover
