#pragma once

#include <qd/qd_real.h>

#include <optcheck/core/types.hpp>
#include <optional>
#include <vector>

#include "properties/semidefinite/reserve.hpp"

namespace optcheck::properties::detail {

/// A SemidefiniteProgram in floating point. Each number is a sum of up to four doubles.
struct RoundedProgram {
  struct Entry {
    int row;
    int column;
    qd_real weight;
  };

  /// The entries are those of a symmetric matrix, row by row.
  struct Quadratic {
    qd_real constant;
    std::vector<Entry> entries;
  };

  struct Multiplier {
    qd_real offset;
    std::vector<std::pair<int, qd_real>> slopes;
  };

  Index dimension;
  Index vector_count;
  std::vector<qd_real> vectors;  ///< One after another.
  Quadratic objective;
  std::vector<Quadratic> constraints;
  std::vector<Multiplier> multipliers;
  int unknowns;
  std::vector<bool> is_equation;
  Reserve reserve;
};

/// A SemidefiniteSolution in floating point.
struct PathPoint {
  std::optional<std::vector<qd_real>> y;
  double gap;
  Matrix<double> vectors;
  Vector<double> excess;
};

/// The points that solve_sdp describes, computed in sums of 1, 2 or 4 doubles.
std::vector<PathPoint> central_path(const RoundedProgram& program, int doubles);

}  // namespace optcheck::properties::detail
