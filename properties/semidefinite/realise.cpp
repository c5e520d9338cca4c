#include "properties/semidefinite/realise.hpp"

#include <optcheck/detail/products.hpp>
#include <span>

#include "properties/arithmetic/simplex_qp.hpp"

namespace optcheck::properties::detail {

namespace {

using Position = Vector<double>;

/// Padded with zeros to n coordinates.
Field table_of(std::string name, const std::vector<Position>& rows, int n) {
  Field field{std::move(name), {}, n};
  for (const Position& row : rows) {
    for (int i = 0; i < n; ++i) field.values.push_back(i < row.size() ? row[i] : 0);
  }
  return field;
}

Field column_of(std::string name, const Position& entries, int n) {
  Field field = table_of(std::move(name), {entries}, n);
  field.columns = 1;
  return field;
}

struct PieceList {
  std::vector<Position> vectors;
  std::vector<double> levels;

  void add(const Position& vector, double level) {
    vectors.push_back(vector);
    levels.push_back(level);
  }

  void write_to(Instance& instance, const std::string& name, int n) const {
    instance.set({name + ".count", {static_cast<double>(levels.size())}});
    instance.set(table_of(name + ".vectors", vectors, n));
    instance.set({name + ".levels", levels});
  }
};

/// A slope at x̄, where none is known, that leaves the other points with a slope just above it.
/// Their values allow that, by Jensen's inequality.
Position supporting_slope(const Sample& at, double value, const std::vector<Sample>& samples,
                          const Configuration& worst) {
  Matrix<double> moves(worst.vectors.rows(), 0);
  Position rises;
  for (const Sample& other : samples) {
    if (!other.slope) continue;
    moves.conservativeResize(Eigen::NoChange, moves.cols() + 1);
    moves.rightCols(1) = worst.vector(other.x) - worst.vector(at.x);
    rises.conservativeResize(moves.cols());
    rises[moves.cols() - 1] = worst.value(other.value) - value;
  }
  Matrix<double> gram = moves.transpose().lazyProduct(moves);
  gram.diagonal().array() += 1e-14 * gram.trace();
  return optcheck::detail::times<double>(moves, solve_definite<double>(gram, rises));
}

/// The tangent at each point.
PieceList tangents(const std::vector<Sample>& samples, const Configuration& worst) {
  PieceList pieces;
  for (const Sample& sample : std::span(samples).subspan(1)) {
    const bool is_start = sample.x == Coefficients{{Inequalities::start, 1}};
    if (!sample.slope && is_start) continue;
    // A fitted piece is lowered a little, so that it stays below the others at their points.
    const double margin = sample.slope ? 0 : 1e-7 * std::abs(worst.value(sample.value));
    const double value = worst.value(sample.value) - margin;
    const Position slope = sample.slope ? worst.vector(*sample.slope)
                                        : supporting_slope(sample, value, samples, worst);
    pieces.add(slope, slope.dot(worst.vector(sample.x)) - value + margin);
  }
  return pieces;
}

/// h = f − (μ/2)‖·‖² is (1 − μ)-smooth, so it is the envelope of the ends of its gradient steps.
PieceList gradient_steps(const std::vector<Sample>& samples, const Configuration& worst,
                         double mu) {
  PieceList pieces;
  for (const Sample& sample : std::span(samples).subspan(1)) {
    const Position x = worst.vector(sample.x);
    const Position slope = worst.vector(*sample.slope) - mu * x;
    pieces.add(x - slope / (1 - mu), worst.value(sample.value) - mu * x.squaredNorm() / 2 -
                                         slope.squaredNorm() / (2 * (1 - mu)));
  }
  return pieces;
}

}  // namespace

Instance realise(const Guarantee& guarantee, const Inequalities& inequalities,
                 const Configuration& worst) {
  int n = static_cast<int>(worst.vectors.rows());
  Position x0 = worst.vector({{Inequalities::start, 1}});
  Instance instance{{{"K", {static_cast<double>(guarantee.scheme.iterates.size())}}}};
  if (guarantee.problems == Problems::lipschitz) {
    // The steps depend on R and G, which the solver leaves a little short of 1. Two idle
    // coordinates make up for that.
    n += 2;
    x0.conservativeResizeLike(Position::Zero(n));
    x0[n - 2] = std::sqrt(std::max(1 - x0.squaredNorm(), 0.0));
    PieceList pieces = tangents(inequalities.f, worst);
    pieces.add(Position::Unit(n, n - 1), 1);
    pieces.write_to(instance, "f", n);
  } else {
    gradient_steps(inequalities.f, worst, guarantee.mu.get_d()).write_to(instance, "f", n);
  }
  if (guarantee.problems == Problems::composite)
    tangents(inequalities.r, worst).write_to(instance, "r", n);
  if (guarantee.problems == Problems::constrained) {
    std::vector<Position> vertices;
    for (const Coefficients& point : std::span(inequalities.set).subspan(2))
      vertices.push_back(worst.vector(point));
    instance.set({"C.count", {static_cast<double>(vertices.size())}});
    instance.set(table_of("C.vertices", vertices, n));
    instance.set(column_of("f.tilt", worst.vector({{Inequalities::tilt, 1}}), n));
  }
  instance.set({"interpolated", {static_cast<double>(n)}});
  instance.set(column_of("x0", x0, n));
  return instance;
}

}  // namespace optcheck::properties::detail
