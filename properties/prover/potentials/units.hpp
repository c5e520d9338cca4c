#pragma once

#include <Eigen/Core>

#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::prover {

/// Dimensional analysis. Each unknown and each number of a window has a unit, and the terms of a
/// fact have one between them. So α·gap may be added to a squared distance, and L·gap may not.
class Units {
 public:
  explicit Units(const windows::Window& window);

  /// Notes that all the terms of a, to that power, and of b have one unit.
  void equate(const kernel::Form& a, const kernel::Form& b = {}, int power = 1);
  /// As exponents. Those of two forms are equal if their units must be.
  Eigen::VectorXd of(const kernel::Form& form) const;

 private:
  std::vector<Eigen::VectorXd> of_terms(const kernel::Polynomial& p) const;
  std::vector<Eigen::VectorXd> of_terms(const kernel::Form& form) const;
  Eigen::VectorXd reduced(Eigen::VectorXd exponents) const;

  Eigen::Index first_vector_;
  Eigen::Index first_scalar_;
  Eigen::Index size_;
  /// Products that have no unit, in echelon form, each with its pivot.
  std::vector<std::pair<Eigen::Index, Eigen::VectorXd>> relations_;
};

}  // namespace optcheck::properties::detail::prover
