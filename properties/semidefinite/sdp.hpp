#pragma once

#include "properties/semidefinite/guarantee.hpp"

namespace optcheck::properties::detail {

/// Minimise objective.constant − Σ λ_c·constant_c over λ ≥ 0, subject to Σ λ_c·A_c − A₀ ⪰ 0, where
/// λ is an affine function of free unknowns y. This is the dual of the worst case: maximise the
/// objective over Gram matrices X ⪰ 0 at which no constraint is positive.
struct SemidefiniteProgram {
  /// constant + Σ weight·⟨left, right⟩. Each names two of the `vectors`, so its matrix A has a low
  /// rank, which is what makes the solver fast.
  struct Quadratic {
    Rational constant;
    std::map<std::pair<int, int>, Rational> weights;
  };

  /// λ_c = offset + Σ slope·y.
  struct Multiplier {
    Rational offset;
    Coefficients slopes;
  };

  Matrix<Real> vectors;  ///< As columns, in the coordinates of X.
  Quadratic objective;
  std::vector<Quadratic> constraints;
  std::vector<Multiplier> multipliers;  ///< The first are the unknowns themselves.
  int unknowns = 0;
  std::vector<bool> is_equation;    ///< By constraint. Its λ may then be negative.
  std::vector<bool> is_in_reserve;  ///< By unknown. See Reserve.
  std::size_t most_in_use = 0;
};

/// A point of the solver's path.
struct SemidefiniteSolution {
  /// Strictly feasible, but for rounding. There is none until the solver has found a bound.
  std::optional<std::vector<Rational>> y;
  double gap;  ///< Between the two objectives, as a share of the bound. Infinite if there is none.

  /// The program's vectors as columns, in coordinates in which X is the plain inner product.
  Matrix<double> vectors;

  /// For each constraint, its value at X plus its slack: what the function values must cancel.
  Vector<double> excess;
};

/// About 16, 32 and 64 digits. Interior-point methods lose half of them, so a worst case far from 1
/// needs more than double, which is all that Debian's solvers offer.
enum class Precision { plain, twofold, fourfold };

/// Points along the central path, from the nearest to the optimum backwards. The nearer a point is,
/// the likelier that rounding has made it infeasible. There is always one.
std::vector<SemidefiniteSolution> solve_sdp(const SemidefiniteProgram& program,
                                            Precision precision);

/// About how many seconds that takes, from the sizes alone.
double cost_of_sdp(int constraints, int side, Precision precision);

}  // namespace optcheck::properties::detail
