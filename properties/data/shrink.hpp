#pragma once

#include <compare>
#include <functional>
#include <optional>

#include "properties/data/instance.hpp"

namespace optcheck::properties::detail {

/// How hard an instance is to check by hand. Dimensions count before everything else.
struct Complexity {
  int dimensions = 0;
  int rest = 0;

  auto operator<=>(const Complexity&) const =
      default;  // NOLINT(modernize-use-nullptr): a false alarm
};

Complexity complexity(const Instance& instance);

/// The instance with each simpler value of one field, the boldest changes first.
std::vector<Instance> simpler_in_field(const Instance& instance, std::size_t field);

/// Runs a candidate. If it still has the property and is simpler than `to_beat`, returns what the
/// claim drew from it.
using ShrinkTest = std::function<std::optional<Instance>(const Instance&, Complexity to_beat)>;

/// Simplifies `instance` for as long as the test allows: fewer dimensions and iterations, earlier
/// options, and numbers like 0, 1 and ½.
Instance shrink(Instance instance, const ShrinkTest& test);

}  // namespace optcheck::properties::detail
