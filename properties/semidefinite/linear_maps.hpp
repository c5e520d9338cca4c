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
  struct Entry {
    int row;
    int column;
    T weight;
  };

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
      entry_count_ += std::ssize(entries_.back());
      slopes_.emplace_back();
      for (const auto& [unknown, slope] : program.multipliers[c].slopes)
        slopes_.back().emplace_back(unknown, narrowed(slope));
    }
  }

  bool is_fixed(Index c) const { return slopes_[c].empty(); }
  const std::vector<Entry>& entries(Index c) const { return entries_[c]; }
  const std::vector<std::pair<int, T>>& slopes(Index c) const { return slopes_[c]; }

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
    const Matrix<T> images = dense::inner_products(X, vectors);
    // One product by a loop costs about as much as twelve by BLAS.
    const bool are_few = 12 * entry_count_ < vectors.cols() * vectors.cols();
    const Matrix<T> gram = are_few ? Matrix<T>() : dense::inner_products(images, vectors);
    Vector<T> values = dense::zeros<T>(constants.size());
    for (Index c = 0; c < values.size(); ++c) {
      for (const auto& [a, b, weight] : entries_[c]) {
        values[c] +=
            weight * (are_few ? dense::dot(&images(0, a), &vectors(0, b), X.rows()) : gram(a, b));
      }
    }
    return values;
  }

  Matrix<T> vectors;
  Vector<T> constants;
  Vector<T> offsets;
  T objective_constant;
  Index unknowns;

 private:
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

  Matrix<T> transposed_;
  std::vector<Entry> objective_;
  std::vector<std::vector<Entry>> entries_;
  Index entry_count_ = 0;
  std::vector<std::vector<std::pair<int, T>>> slopes_;
};

}  // namespace optcheck::properties::detail
