#include "properties/semidefinite/sdp.hpp"

#include "properties/semidefinite/interior_point.hpp"
#include "properties/semidefinite/rounding.hpp"

// Rounds an exact program for the solver, and makes the solver's answers exact.

namespace optcheck::properties::detail {

namespace {

/// Between exact numbers and sums of so many doubles.
struct Rounding {
  int doubles;

  qd_real near(Real rest) const {
    qd_real sum = 0.0;
    for (int part = 0; part < doubles; ++part) {
      sum.x[part] = static_cast<double>(rest);
      rest -= sum.x[part];
    }
    return sum;
  }

  qd_real near(const Rational& value) const {
    const bool is_short = value.get_num().fits_sint_p() && value.get_den().fits_sint_p();
    if (is_short && doubles == 1) return value.get_num().get_d() / value.get_den().get_d();
    return near(real_value(value));
  }

  /// Without the parts that lie below its precision, which would only lengthen a certificate.
  Rational exact(const qd_real& value) const {
    const double least = std::ldexp(std::abs(value.x[0]), -53 * doubles);
    Rational sum;
    for (int part = 0; part < doubles && std::abs(value.x[part]) > least; ++part)
      sum += value.x[part];
    return sum;
  }

  RoundedProgram::Quadratic near(const SemidefiniteProgram::Quadratic& quadratic) const {
    std::map<std::pair<int, int>, Rational> halves;
    for (const auto& [pair, weight] : quadratic.weights) {
      halves[pair] += weight / 2;
      halves[{pair.second, pair.first}] += weight / 2;
    }
    RoundedProgram::Quadratic symmetric{near(quadratic.constant), {}};
    for (const auto& [pair, weight] : halves) {
      if (weight != 0) symmetric.entries.push_back({pair.first, pair.second, near(weight)});
    }
    return symmetric;
  }

  RoundedProgram near(const SemidefiniteProgram& program) const {
    const Matrix<Real>& vectors = program.vectors;
    RoundedProgram rounded{vectors.rows(),
                           vectors.cols(),
                           {},
                           near(program.objective),
                           {},
                           {},
                           program.unknowns,
                           program.is_equation,
                           {program.is_in_reserve, program.most_in_use}};
    for (Index i = 0; i < vectors.size(); ++i) rounded.vectors.push_back(near(vectors.data()[i]));
    for (const SemidefiniteProgram::Quadratic& constraint : program.constraints)
      rounded.constraints.push_back(near(constraint));
    for (const auto& [offset, slopes] : program.multipliers) {
      rounded.multipliers.push_back({near(offset), {}});
      for (const auto& [unknown, slope] : slopes)
        rounded.multipliers.back().slopes.emplace_back(unknown, near(slope));
    }
    return rounded;
  }

  SemidefiniteSolution exact(PathPoint point) const {
    SemidefiniteSolution solution{std::nullopt, point.gap, std::move(point.vectors),
                                  std::move(point.excess)};
    if (!point.y) return solution;
    solution.y.emplace();
    for (const qd_real& entry : *point.y) solution.y->push_back(exact(entry));
    return solution;
  }
};

}  // namespace

std::vector<SemidefiniteSolution> solve_sdp(const SemidefiniteProgram& program,
                                            Precision precision) {
  const Rounding rounding{precision == Precision::plain     ? 1
                          : precision == Precision::twofold ? 2
                                                            : 4};
  std::vector<SemidefiniteSolution> path;
  for (PathPoint& point : central_path(rounding.near(program), rounding.doubles))
    path.push_back(rounding.exact(std::move(point)));
  return path;
}

double cost_of_sdp(int constraints, int side, Precision precision) {
  const double m = constraints;
  const double cubic = m * m * m / 6 + 60 * std::pow(side, 3);
  const double traces = 20 * m * m;
  if (precision == Precision::plain) return 30 * (cubic * 1e-10 + traces * 1e-9);
  return (precision == Precision::twofold ? 50 * 6e-9 : 150 * 1e-7) * (cubic + traces);
}

}  // namespace optcheck::properties::detail
