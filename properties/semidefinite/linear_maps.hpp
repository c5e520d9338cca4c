#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "properties/semidefinite/dense.hpp"
#include "properties/semidefinite/interior_point.hpp"

namespace optcheck::properties::detail {

/// A scalar is a sum of this many doubles.
template <class T>
constexpr int doubles_in = sizeof(T) / sizeof(double);

inline double leading(double value) { return value; }
inline double leading(const dd_real& value) { return value.x[0]; }
inline double leading(const qd_real& value) { return value.x[0]; }

template <class T, int columns>
auto leading(const Eigen::Matrix<T, Eigen::Dynamic, columns>& values) {
  Eigen::Matrix<double, Eigen::Dynamic, columns> rounded(values.rows(), values.cols());
  for (Index i = 0; i < values.size(); ++i) rounded.data()[i] = leading(values.data()[i]);
  return rounded;
}

/// The program in the scalar T, as the linear maps that the method applies.
template <class T>
class LinearMaps {
 public:
  explicit LinearMaps(const RoundedProgram& program)
      : vectors(program.dimension, program.vector_count),
        constants(std::ssize(program.constraints)),
        offsets(constants.size()),
        objective_constant(narrowed(program.objective.constant)),
        unknowns(program.unknowns),
        objective_(narrowed(program.objective.entries)) {
    for (Index i = 0; i < vectors.size(); ++i) vectors.data()[i] = narrowed(program.vectors[i]);
    transposed_ = dense::transposed(vectors);
    for (Index c = 0; c < constants.size(); ++c) {
      constants[c] = narrowed(program.constraints[c].constant);
      offsets[c] = narrowed(program.multipliers[c].offset);
      entries_.push_back(narrowed(program.constraints[c].entries));
      slopes_.emplace_back();
      for (const auto& [unknown, slope] : program.multipliers[c].slopes)
        slopes_.back().emplace_back(unknown, narrowed(slope));
    }
  }

  bool is_fixed(Index c) const { return slopes_[c].empty(); }

  /// The change of λ for a change of y.
  Vector<T> spread(const Vector<T>& y) const {
    Vector<T> lambda = dense::zeros<T>(constants.size());
    for (Index c = 0; c < lambda.size(); ++c) {
      for (const auto& [unknown, slope] : slopes_[c]) lambda[c] += slope * y[unknown];
    }
    return lambda;
  }

  /// The adjoint of `spread`.
  Vector<T> gather(const Vector<T>& by_constraint) const {
    Vector<T> sums = dense::zeros<T>(unknowns);
    for (Index c = 0; c < by_constraint.size(); ++c) {
      for (const auto& [unknown, slope] : slopes_[c]) sums[unknown] += slope * by_constraint[c];
    }
    return sums;
  }

  /// Σ λ_c·A_c − share·A₀.
  Matrix<T> combined(const Vector<T>& lambda, double share) const {
    Matrix<T> W = dense::zeros<T>(vectors.cols(), vectors.cols());
    for (const auto& [a, b, weight] : objective_) W(a, b) -= share * weight;
    for (Index c = 0; c < lambda.size(); ++c) {
      for (const auto& [a, b, weight] : entries_[c]) W(a, b) += lambda[c] * weight;
    }
    Matrix<T> half = dense::zeros<T>(vectors.rows(), vectors.cols());
    for (Index b = 0; b < W.cols(); ++b) {
      for (Index a = 0; a < W.rows(); ++a) {
        if (W(a, b) != 0.0) dense::add_multiple(&half(0, b), W(a, b), &vectors(0, a), half.rows());
      }
    }
    return dense::inner_products(dense::transposed(half), transposed_);
  }

  /// ⟨A_c, X⟩ for each c.
  Vector<T> values_at(const Matrix<T>& X) const {
    const Matrix<T> gram = dense::congruent(X, vectors);
    Vector<T> values = dense::zeros<T>(constants.size());
    for (Index c = 0; c < values.size(); ++c) {
      for (const auto& [a, b, weight] : entries_[c]) values[c] += weight * gram(a, b);
    }
    return values;
  }

  /// The upper triangle of Newton's equations for y: tr(A_c·X·A_d·S⁻¹) plus a diagonal, gathered.
  /// It is by far the largest matrix, so its memory is kept from one iteration to the next.
  void schur_complement(const Matrix<T>& X, const Matrix<T>& S_inverse, const Vector<T>& diagonal,
                        Matrix<T>& schur) const {
    const Matrix<T> P = dense::congruent(X, vectors);
    const Matrix<T> Q = dense::congruent(S_inverse, vectors);
    schur.resize(unknowns, unknowns);
    std::fill_n(schur.data(), schur.size(), T(0.0));
    for (Index c = 0; c < constants.size(); ++c) {
      Vector<T> traces = traces_up_to(c, P, Q);
      traces[c] = (traces[c] + diagonal[c]) * 0.5;
      const Vector<T> column = gather(traces);
      for (const auto& [unknown, slope] : slopes_[c])
        dense::add_multiple(&schur(0, unknown), slope, column.data(), unknowns);
    }
    constexpr Index strip = 16;  // Of columns, so that the rows that are read stay in the cache.
    for (Index first = 0; first < unknowns; first += strip) {
      const Index end = std::min(first + strip, unknowns);
      for (Index i = 0; i < end; ++i) {
        for (Index j = std::max(first, i); j < end; ++j) schur(i, j) += T(schur(j, i));
      }
    }
  }

  Matrix<T> vectors;
  Vector<T> constants;
  Vector<T> offsets;
  T objective_constant;
  Index unknowns;

 private:
  struct Entry {
    int row;
    int column;
    T weight;
  };

  static T narrowed(const qd_real& value) {
    if constexpr (doubles_in<T> == 1) {
      return value.x[0];
    } else {
      return T(value.x);
    }
  }

  static std::vector<Entry> narrowed(const std::vector<RoundedProgram::Entry>& wide) {
    std::vector<Entry> entries(wide.size());
    for (std::size_t i = 0; i < wide.size(); ++i)
      entries[i] = {wide[i].row, wide[i].column, narrowed(wide[i].weight)};
    return entries;
  }

  /// For d ≤ c, from the inner products P and Q of the vectors under X and S⁻¹.
  Vector<T> traces_up_to(Index c, const Matrix<T>& P, const Matrix<T>& Q) const {
    std::vector<int> rows;
    for (const Entry& entry : entries_[c]) {
      if (rows.empty() || rows.back() != entry.row) rows.push_back(entry.row);
    }
    // Those rows of A_c·P and of Q.
    Matrix<T> left = dense::zeros<T>(std::ssize(rows), P.cols());
    Matrix<T> right(left.rows(), left.cols());
    for (const auto& [a, b, weight] : entries_[c]) {
      const Index row = std::find(rows.begin(), rows.end(), a) - rows.begin();
      for (Index j = 0; j < P.rows(); ++j) {
        left(row, j) += weight * P(j, b);
        right(row, j) = Q(j, a);
      }
    }
    const Index length = left.rows();
    Vector<T> traces(c + 1);
    for (Index d = 0; d <= c; ++d) {
      T sum = 0.0;
      for (const auto& [e, f, weight] : entries_[d])
        sum += weight * dense::dot(left.data() + e * length, right.data() + f * length, length);
      traces[d] = sum;
    }
    return traces;
  }

  Matrix<T> transposed_;
  std::vector<Entry> objective_;
  std::vector<std::vector<Entry>> entries_;
  std::vector<std::vector<std::pair<int, T>>> slopes_;
};

}  // namespace optcheck::properties::detail
