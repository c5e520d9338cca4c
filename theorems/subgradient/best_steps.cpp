#include "theorems/more_cases.hpp"
#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("subgradient.constant-is-best") {
  const auto k = given.horizon();
  const Scalar R = given.let("R", given.unit("R"));
  const Scalar G = given.let("G", given.unit("G"));
  const Vec ones = Vec::ones(k.index());
  const Vec best = R / (G * sqrt(k)) * ones;
  const Vec shares = between(given.usually_ones("steps", k.index()), ones, Scalar(1) / 1024);
  const Vec alpha = given.let("α", given.scale("step") * R / G * shares);
  const auto bound = [&](const Vec& steps) {
    return (square(R) + square(G) * squared_norm(steps)) / (2 * l1_norm(steps));
  };
  check.at(k);
  check.at_least(bound(alpha), G * R / sqrt(k));
  check.equal(bound(best), G * R / sqrt(k));
}

}  // namespace optcheck::theorems
