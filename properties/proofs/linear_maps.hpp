#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "properties/proofs/dense.hpp"
#include "properties/proofs/rounding.hpp"
#include "properties/proofs/sdp.hpp"

// An exact semidefinite program, rounded to one, two or four doubles.

namespace optcheck::properties::detail {

/// A scalar is a sum of this many doubles.
template <class T>
constexpr int doubles_in = sizeof(T) / sizeof(double);

inline double leading(double value) { return value; }
inline double leading(const dd_real& value) { return value.x[0]; }
inline double leading(const qd_real& value) { return value.x[0]; }

template <class T>
Matrix<double> leading(const Matrix<T>& values) {
  return values.unaryExpr([](const T& value) { return leading(value); });
}

template <class T>
T scalar_near(Real rest) {
  T sum = 0.0;
  for (int part = 0; part < doubles_in<T>; ++part) {
    const auto piece = static_cast<double>(rest);
    sum += piece;
    rest -= piece;
  }
  return sum;
}

/// Without the parts that lie below its precision, which would only lengthen a certificate.
template <class T>
Rational rational_of(T rest) {
  const double least = std::ldexp(std::abs(leading(rest)), -53 * doubles_in<T>);
  Rational sum;
  for (int part = 0; part < doubles_in<T> && std::abs(leading(rest)) > least; ++part) {
    sum += leading(rest);
    rest -= leading(rest);
  }
  return sum;
}

/// The program in the scalar T, as the linear maps that the method applies.
template <class T>
class LinearMaps {
 public:
  explicit LinearMaps(const SemidefiniteProgram& program)
      : vectors(program.vectors.unaryExpr(&scalar_near<T>)),
        constants(std::ssize(program.constraints)),
        offsets(constants.size()),
        objective_constant(near(program.objective.constant)),
        unknowns(program.unknowns),
        transposed_(vectors.transpose()),
        objective_(symmetric_entries(program.objective)) {
    for (Index c = 0; c < constants.size(); ++c) {
      constants[c] = near(program.constraints[c].constant);
      offsets[c] = near(program.multipliers[c].offset);
      entries_.push_back(symmetric_entries(program.constraints[c]));
      slopes_.emplace_back();
      for (const auto& [unknown, slope] : program.multipliers[c].slopes)
        slopes_.back().emplace_back(unknown, near(slope));
    }
  }

  bool is_fixed(Index c) const { return slopes_[c].empty(); }

  /// The change of λ for a change of y.
  Vector<T> spread(const Vector<T>& y) const {
    Vector<T> lambda = zeros(constants.size());
    for (Index c = 0; c < lambda.size(); ++c) {
      for (const auto& [unknown, slope] : slopes_[c]) lambda[c] += slope * y[unknown];
    }
    return lambda;
  }

  /// The adjoint of `spread`.
  Vector<T> gather(const Vector<T>& by_constraint) const {
    Vector<T> sums = zeros(unknowns);
    for (Index c = 0; c < by_constraint.size(); ++c) {
      for (const auto& [unknown, slope] : slopes_[c]) sums[unknown] += slope * by_constraint[c];
    }
    return sums;
  }

  /// Σ λ_c·A_c − share·A₀.
  Matrix<T> combined(const Vector<T>& lambda, double share) const {
    Matrix<T> W = Matrix<T>::Constant(vectors.cols(), vectors.cols(), T(0.0));
    for (const auto& [a, b, weight] : objective_) W(a, b) -= share * weight;
    for (Index c = 0; c < lambda.size(); ++c) {
      for (const auto& [a, b, weight] : entries_[c]) W(a, b) += lambda[c] * weight;
    }
    Matrix<T> half = Matrix<T>::Constant(vectors.rows(), vectors.cols(), T(0.0));
    for (Index b = 0; b < W.cols(); ++b) {
      for (Index a = 0; a < W.rows(); ++a) {
        if (W(a, b) != 0.0) half.col(b) += W(a, b) * vectors.col(a);
      }
    }
    return dense::inner_products<T>(half.transpose(), transposed_);
  }

  /// ⟨A_c, X⟩ for each c.
  Vector<T> values_at(const Matrix<T>& X) const {
    const Matrix<T> gram = dense::congruent(X, vectors);
    Vector<T> values = zeros(constants.size());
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
    schur.setConstant(unknowns, unknowns, T(0.0));
    for (Index c = 0; c < constants.size(); ++c) {
      Vector<T> traces = traces_up_to(c, P, Q);
      traces[c] = (traces[c] + diagonal[c]) * 0.5;
      const Vector<T> column = gather(traces);
      for (const auto& [unknown, slope] : slopes_[c]) schur.col(unknown) += slope * column;
    }
    constexpr Index strip = 16;  // Of columns, so that the rows that are read stay in the cache.
    for (Index first = 0; first < unknowns; first += strip) {
      const Index end = std::min(first + strip, unknowns);
      for (Index i = 0; i < end; ++i) {
        for (Index j = std::max(first, i); j < end; ++j) schur(i, j) += T(schur(j, i));
      }
    }
  }

  static Vector<T> zeros(Index size) { return Vector<T>::Constant(size, T(0.0)); }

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

  static T near(const Rational& value) { return scalar_near<T>(real_value(value)); }

  /// Row by row.
  static std::vector<Entry> symmetric_entries(const SemidefiniteProgram::Quadratic& quadratic) {
    std::map<std::pair<int, int>, Rational> halves;
    for (const auto& [pair, weight] : quadratic.weights) {
      halves[pair] += weight / 2;
      halves[{pair.second, pair.first}] += weight / 2;
    }
    std::vector<Entry> entries;
    for (const auto& [pair, weight] : halves) {
      if (weight != 0) entries.push_back({pair.first, pair.second, near(weight)});
    }
    return entries;
  }

  /// For d ≤ c, from the inner products P and Q of the vectors under X and S⁻¹.
  Vector<T> traces_up_to(Index c, const Matrix<T>& P, const Matrix<T>& Q) const {
    std::vector<int> rows;
    for (const Entry& entry : entries_[c]) {
      if (rows.empty() || rows.back() != entry.row) rows.push_back(entry.row);
    }
    // Those rows of A_c·P and of Q.
    Matrix<T> left = Matrix<T>::Constant(std::ssize(rows), P.cols(), T(0.0));
    Matrix<T> right(left.rows(), left.cols());
    for (const auto& [a, b, weight] : entries_[c]) {
      const Index row = std::find(rows.begin(), rows.end(), a) - rows.begin();
      left.row(row) += weight * P.col(b).transpose();
      right.row(row) = Q.col(a).transpose();
    }
    Vector<T> traces(c + 1);
    for (Index d = 0; d <= c; ++d) {
      T sum = 0.0;
      for (const auto& [e, f, weight] : entries_[d])
        sum += weight * dense::dot(left.col(e).data(), right.col(f).data(), left.rows());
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
