#pragma once

#include <optcheck/core/types.hpp>
#include <optional>
#include <vector>

namespace optcheck::properties::detail {

/// Maximise ⟨gain, y⟩ over y ≥ 0, subject to constant + Σ yᵢ·matricesᵢ ⪰ 0 and rows·y ≤ limits.
struct SemidefiniteProgram {
  Vector<double> gain;
  Matrix<double> constant;
  std::vector<Matrix<double>> matrices;
  Matrix<double> rows;
  Vector<double> limits;
};

struct SemidefiniteSolution {
  Vector<double> y;  ///< Strictly feasible.

  /// The multipliers of the matrix inequality and of the rows.
  Matrix<double> X;
  Vector<double> x;
};

bool has_sdp_solver();

/// Throws InputError, which says what to install, if there is none.
void require_sdp_solver();

/// Points along the central path, from the nearest to the optimum backwards. The nearer a point is,
/// the likelier that rounding has made it infeasible. There are none if no y is feasible.
std::vector<SemidefiniteSolution> solve_sdp(const SemidefiniteProgram& program);

}  // namespace optcheck::properties::detail
