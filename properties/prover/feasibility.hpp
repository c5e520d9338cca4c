#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

namespace optcheck::properties::detail::prover {

/// A form at sample values of the numbers.
struct Sampled {
  /// Of the inner products; and last, by itself, the constant.
  Eigen::MatrixXd matrix;
  Eigen::VectorXd scalars;
};

/// Weights w ≥ 0 for which goal − Σ w·fact has no scalars and a positive semidefinite matrix, to
/// about 1e-7. Such problems seldom have an interior, so it minimises the t for which that holds up
/// to t, which always has one. It is only a guide to the search, and nothing rests on it.
std::optional<Eigen::VectorXd> weights_for(const Sampled& goal,
                                           const std::vector<const Sampled*>& facts);

}  // namespace optcheck::properties::detail::prover
