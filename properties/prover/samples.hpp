#pragma once

#include "properties/prover/feasibility.hpp"
#include "properties/windows/obligation.hpp"

namespace optcheck::properties::detail::prover {

/// A value for each variable of a field.
using Values = std::vector<double>;

double value_at(const kernel::Exact& number, const Values& values);
Sampled sampled(const windows::Window& window, const kernel::Form& form, const Values& values);

/// Each set has a few values of the numbers, in the middle of their intervals and near the ends. In
/// the first, no fact about numbers alone is false. A goal that is a number asks nothing of the
/// facts where it is positive, so it has further sets in which it is not.
std::vector<std::vector<Values>> sets_of_samples(const tactics::Field& field,
                                                 std::vector<kernel::Form> facts,
                                                 const kernel::Form& goal);

/// As a range: near either end of its interval, and mostly the lower.
inline constexpr double at_extremes = -1;

/// At which no fact about numbers alone is false. A variable with a range goes about so far from
/// its bound, and any other about 1. Closed ends are among them.
std::vector<Values> spread_samples(const tactics::Field& field,
                                   const std::vector<kernel::Form>& facts,
                                   const std::vector<double>& ranges, std::size_t count);

/// Chooses, in floating point, few facts that seem to give a goal.
class Chooser {
 public:
  Chooser(const windows::Window& window, const kernel::Form& goal,
          const std::vector<kernel::Form>& forms, const std::vector<Values>& samples,
          Budget& budget);
  ~Chooser();

  /// Those of the facts that are left when each in turn is dropped if it can be; or nothing if
  /// all of them are not enough.
  std::optional<std::vector<int>> fewest(std::vector<int> facts) const;
  /// At the first sample.
  std::vector<double> weights(const std::vector<int>& facts) const;

 private:
  struct Data;
  bool suffice(const std::vector<int>& facts) const;

  std::unique_ptr<Data> data_;
};

}  // namespace optcheck::properties::detail::prover
