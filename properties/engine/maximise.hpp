#pragma once

#include <functional>
#include <optional>
#include <span>

namespace optcheck::properties::detail {

struct Variable {
  double lowest;
  double highest;
  double start;
  double first_step;
};

/// Returns nothing to stop.
using Objective = std::function<std::optional<double>(std::span<const double>)>;

/// Calls the objective at most `budget` times, looking for its maximum over the box. NLopt's
/// Nelder–Mead follows the ridges of a few variables, and its Subplex copes with many. The
/// objective keeps the best point.
void maximise(std::span<const Variable> box, int budget, const Objective& objective);

}  // namespace optcheck::properties::detail
