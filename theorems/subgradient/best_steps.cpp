#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subgradient.constant-is-best",
    {.title = "No steps improve on that bound",
     .statement =
         R"($(R^2 + G^2 \sum_{i<k} \alpha_i^2) / (2 \sum_{i<k} \alpha_i) \ge G R / \sqrt{k}$, with equality at $\alpha_i = R/(G\sqrt{k})$.)",
     .hypotheses = R"($R, G, \alpha_i > 0$.)"}) {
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
