#include "properties/proofs/sdp.hpp"

#include <deque>
#include <memory>

#include "properties/arithmetic/simplex_qp.hpp"
#include "properties/data/instance.hpp"

#ifdef OPTCHECK_HAS_DSDP
#include <dsdp/dsdp5.h>
#endif

namespace optcheck::properties::detail {

void require_sdp_solver() {
  if (has_sdp_solver()) return;
  throw InputError(
      "this optcheck was built without the SDP solver DSDP, so it can verify a certificate but not "
      "find one. Install libdsdp-dev, and build again");
}

#ifndef OPTCHECK_HAS_DSDP

bool has_sdp_solver() { return false; }

std::vector<SemidefiniteSolution> solve_sdp(const SemidefiniteProgram& /*program*/) {
  require_sdp_solver();
  return {};
}

#else

namespace {

/// DSDP keeps pointers to its data.
struct Entries {
  std::vector<int> positions;
  std::vector<double> values;

  void add(Index position, double value) {
    if (value == 0) return;
    positions.push_back(static_cast<int>(position));
    values.push_back(value);
  }
  int size() const { return static_cast<int>(values.size()); }
};

void require_success(int code) {
  if (code != 0) throw std::runtime_error("DSDP failed with code " + std::to_string(code));
}

Matrix<double> combined(const SemidefiniteProgram& program, const Vector<double>& y,
                        double share_of_constant = 1) {
  Matrix<double> S = share_of_constant * program.constant;
  for (Index i = 0; i < y.size(); ++i) S += y[i] * program.matrices[i];
  return S;
}

/// DSDP's current y, and the multipliers that go with the last Newton step Δy from which it had
/// any: X = μS⁻¹(S − ΔS)S⁻¹. Its own routine for those would disturb a run that is not over.
std::optional<SemidefiniteSolution> current_solution(DSDP dsdp,
                                                     const SemidefiniteProgram& program) {
  const auto m = static_cast<int>(program.gain.size());
  Vector<double> y(m);
  Vector<double> from(m);
  Vector<double> step(m);
  double infeasibility = 1;
  double mu = 0;
  DSDPGetR(dsdp, &infeasibility);
  if (infeasibility > 0 || DSDPGetY(dsdp, y.data(), m) != 0 ||
      DSDPGetYMakeX(dsdp, from.data(), m) != 0 || DSDPGetDYMakeX(dsdp, step.data(), m) != 0 ||
      DSDPGetMuMakeX(dsdp, &mu) != 0) {
    return std::nullopt;
  }
  const Matrix<double> S = combined(program, from);
  const Matrix<double> half = solve_definite<double>(S, S - combined(program, step, 0));
  const Matrix<double> X = mu * solve_definite<double>(S, half.transpose());
  const Eigen::ArrayXd slack = program.limits - program.rows.lazyProduct(from);
  const Vector<double> x = mu * (slack + program.rows.lazyProduct(step).array()) / slack.square();
  if (!y.allFinite() || !X.allFinite() || !x.allFinite()) return std::nullopt;
  return SemidefiniteSolution{y, (X + X.transpose()) / 2, x};
}

/// Keeps DSDP's solution each time that the duality gap has shrunk fivefold.
struct CentralPath {
  const SemidefiniteProgram& program;
  double next_gap = 1e-3;
  std::vector<SemidefiniteSolution> solutions{};

  static int watch(DSDP dsdp, void* context) {
    auto& path = *static_cast<CentralPath*>(context);
    double gap = 0;
    double objective = 0;
    DSDPGetDualityGap(dsdp, &gap);
    DSDPGetDObjective(dsdp, &objective);
    gap /= 1 + std::abs(objective);
    if (gap > path.next_gap) return 0;
    path.next_gap = gap / 5;
    path.keep(dsdp);
    return 0;
  }

  void keep(DSDP dsdp) {
    if (const auto solution = current_solution(dsdp, program))
      solutions.insert(solutions.begin(), *solution);
  }
};

std::vector<SemidefiniteSolution> solve_within(const SemidefiniteProgram& program,
                                               double largest_y) {
  const auto m = static_cast<int>(program.gain.size());
  const auto n = static_cast<int>(program.constant.rows());
  const auto rows = static_cast<int>(program.limits.size());
  std::deque<Entries> triangles;
  Entries linear;
  std::vector<int> column_starts{0};
  DSDP dsdp = nullptr;
  require_success(DSDPCreate(m, &dsdp));
  const std::unique_ptr<DSDP_C, int (*)(DSDP)> owner(dsdp, DSDPDestroy);

  // DSDP's form is C − Σ yᵢAᵢ ⪰ 0, with C as number 0, and lower triangles packed row by row.
  SDPCone matrices = nullptr;
  require_success(DSDPCreateSDPCone(dsdp, 1, &matrices));
  require_success(SDPConeSetBlockSize(matrices, 0, n));
  for (int number = 0; number <= m; ++number) {
    const Matrix<double>& matrix = number == 0 ? program.constant : program.matrices[number - 1];
    Entries& triangle = triangles.emplace_back();
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j <= i; ++j) triangle.add(i * (i + 1) / 2 + j, matrix(i, j));
    }
    require_success(SDPConeSetASparseVecMat(matrices, 0, number, n, number == 0 ? 1 : -1, 0,
                                            triangle.positions.data(), triangle.values.data(),
                                            triangle.size()));
    for (Index row = 0; row < rows; ++row)
      linear.add(row, number == 0 ? program.limits[row] : program.rows(row, number - 1));
    if (number > 0) linear.add(rows + number - 1, -1);
    column_starts.push_back(linear.size());
    if (number > 0) require_success(DSDPSetDualObjective(dsdp, number, program.gain[number - 1]));
  }
  LPCone inequalities = nullptr;
  require_success(DSDPCreateLPCone(dsdp, &inequalities));
  require_success(LPConeSetData(inequalities, rows + m, column_starts.data(),
                                linear.positions.data(), linear.values.data()));

  CentralPath path{program};
  require_success(DSDPSetMonitor(dsdp, CentralPath::watch, &path));
  require_success(DSDPSetGapTolerance(dsdp, 1e-12));
  require_success(DSDPSetPotentialParameter(dsdp, 3));
  require_success(DSDPSetMaxIts(dsdp, 200));
  require_success(DSDPSetYBounds(dsdp, -largest_y, largest_y));
  require_success(DSDPSetup(dsdp));
  require_success(DSDPSolve(dsdp));
  path.keep(dsdp);
  return std::move(path.solutions);
}

}  // namespace

bool has_sdp_solver() { return true; }

/// Multipliers that cost nothing drift to their limit, and rounding grows with them. So the limit
/// is raised only for a method whose worst case is large, which may need large multipliers.
std::vector<SemidefiniteSolution> solve_sdp(const SemidefiniteProgram& program) {
  std::vector<SemidefiniteSolution> modest = solve_within(program, 1e3);
  const auto gain = [&](const std::vector<SemidefiniteSolution>& path) {
    return path.empty() ? -infinity<double>() : program.gain.dot(path[0].y);
  };
  if (gain(modest) > -2) return modest;
  std::vector<SemidefiniteSolution> large = solve_within(program, 1e7);
  return gain(large) > gain(modest) ? large : modest;
}

#endif

}  // namespace optcheck::properties::detail
