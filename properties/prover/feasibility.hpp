#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "properties/prover/budget.hpp"

// Small semidefinite programs that guide the search, and on which nothing rests. They seldom have
// an interior. So each is solved for the least t by which it is missed, which always has one.

namespace optcheck::properties::detail::prover {

/// A form at sample values of the numbers.
struct Sampled {
  /// Of the inner products; and last, by itself, the constant.
  Eigen::MatrixXd matrix;
  Eigen::VectorXd scalars;

  double norm() const { return std::hypot(matrix.norm(), scalars.norm()); }
  void add(double factor, const Sampled& other) {
    matrix += factor * other.matrix;
    scalars += factor * other.scalars;
  }
};

/// Weights w ≥ 0 for which goal − Σ w·fact has no scalars and a positive semidefinite matrix, to
/// about 1e-7.
std::optional<Eigen::VectorXd> weights_for(const Sampled& goal,
                                           const std::vector<const Sampled*>& facts);

/// goal + Σᵢ (shares·u)ᵢ·partᵢ is to have such weights, for unknowns u of either sign.
struct Condition {
  Sampled goal;
  std::vector<Sampled> facts{};
  std::vector<Sampled> parts{};
  Eigen::MatrixXd shares{};
  double size = 0;  ///< That it is expected to have, if the goal does not show it.
};

/// Some u that meets them all.
std::optional<Eigen::VectorXd> unknowns_for(const std::vector<Condition>& conditions,
                                            Budget& budget);

/// Where there are some: one that nearly meets them, with the least Σ cost·|u|.
Eigen::VectorXd cheapest_unknowns(const std::vector<Condition>& conditions,
                                  const Eigen::VectorXd& costs, Budget& budget);

}  // namespace optcheck::properties::detail::prover
