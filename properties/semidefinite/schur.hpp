#pragma once

#include <array>
#include <span>

#include "properties/semidefinite/linear_maps.hpp"

namespace optcheck::properties::detail {

/// Newton's equations for some of the unknowns. Let C_cd = tr(A_c·X·A_d·S⁻¹), plus a diagonal. The
/// first multipliers are y itself and the rest are By, so the matrix is C₁₁ + HB + (HB)ᵀ, where
/// H = C₁₂ + ½BᵀC₂₂.
template <class T>
class SchurComplement {
 public:
  /// Takes its arguments by reference.
  SchurComplement(const LinearMaps<T>& maps, const Matrix<T>& X, const Matrix<T>& S_inverse,
                  const Vector<T>& diagonal)
      : maps_(maps),
        diagonal_(diagonal),
        P_(dense::congruent(X, maps.vectors)),
        Q_(dense::congruent(S_inverse, maps.vectors)) {}

  /// Writes the upper triangle. The unknowns are in order.
  void write_to(Matrix<T>& schur, const std::vector<int>& unknowns) const {
    const auto size = std::ssize(unknowns);
    std::vector<int> place(maps_.unknowns, -1);
    for (int i = 0; i < size; ++i) place[unknowns[i]] = i;
    std::vector<int> constraints = unknowns;
    std::vector<std::vector<std::pair<int, T>>> B;
    for (auto c = static_cast<int>(maps_.unknowns); c < diagonal_.size(); ++c) {
      constraints.push_back(c);
      B.emplace_back();
      for (const auto& [unknown, slope] : maps_.slopes(c)) {
        if (place[unknown] >= 0) B.back().emplace_back(place[unknown], slope);
      }
    }

    Matrix<T> H(size, std::ssize(B));
    for_each_column(constraints, size, false, [&](Index c, T* column) {
      for (Index tied = 0; tied < H.cols(); ++tied) {
        for (const auto& [i, slope] : B[tied]) column[i] += slope * column[size + tied] * 0.5;
      }
      std::copy_n(column, size, H.data() + (c - size) * size);
    });
    schur.resize(size, size);
    for_each_column(unknowns, 0, true, [&](Index c, T* column) {
      for (Index tied = 0; tied < H.cols(); ++tied) {
        const T own = H(c, tied);
        for (const auto& [i, slope] : B[tied]) {
          if (i > c) break;
          column[i] += slope * own;
          if (i == c) dense::add_multiple(column, slope, &H(0, tied), c + 1);
        }
      }
      std::copy_n(column, c + 1, &schur(0, c));
    });
  }

 private:
  /// So many columns of C are worked out side by side, which the compiler does in vector registers.
  static constexpr Index width = doubles_in<T> == 1 ? 8 : 1;
  using Lanes = std::array<T, width>;

  /// For each constraint of a group, the rows of A_c·P that are not 0, and the same rows of Q.
  struct Factors {
    Index rows = 0;
    std::vector<Lanes> left{};  ///< By column, and then by row.
    std::vector<Lanes> right{};
  };

  Factors factors_of(std::span<const int> group) const {
    const auto count = std::ssize(group);
    Factors factors;
    std::array<std::vector<int>, width> rows;
    for (Index lane = 0; lane < count; ++lane) {
      for (const auto& entry : maps_.entries(group[lane])) {
        if (rows[lane].empty() || rows[lane].back() != entry.row) rows[lane].push_back(entry.row);
      }
      factors.rows = std::max(factors.rows, std::ssize(rows[lane]));
    }
    Lanes zeros;
    zeros.fill(T(0.0));
    factors.left.assign(factors.rows * P_.cols(), zeros);
    factors.right = factors.left;
    for (Index lane = 0; lane < count; ++lane) {
      Index row = 0;
      for (const auto& [a, b, weight] : maps_.entries(group[lane])) {
        if (rows[lane][row] != a) ++row;
        for (Index j = 0; j < P_.rows(); ++j) {
          factors.left[j * factors.rows + row][lane] += weight * P_(j, b);
          factors.right[j * factors.rows + row][lane] = Q_(j, a);
        }
      }
    }
    return factors;
  }

  Lanes traces_with(const Factors& factors, Index d) const {
    Lanes traces;
    traces.fill(T(0.0));
    for (const auto& [e, f, weight] : maps_.entries(d)) {
      const Lanes* const left = factors.left.data() + e * factors.rows;
      const Lanes* const right = factors.right.data() + f * factors.rows;
      Lanes sum;
      sum.fill(T(0.0));
      for (Index row = 0; row < factors.rows; ++row) {
        for (Index lane = 0; lane < width; ++lane) sum[lane] += left[row][lane] * right[row][lane];
      }
      for (Index lane = 0; lane < width; ++lane) traces[lane] += weight * sum[lane];
    }
    return traces;
  }

  /// Of C on these constraints, from a column on. Each is given to be used up.
  void for_each_column(std::span<const int> constraints, Index begin, bool ends_at_diagonal,
                       const auto& use) const {
    const auto end = std::ssize(constraints);
    Matrix<T> columns(end, width);
    for (Index first = begin; first < end; first += width) {
      const Index count = std::min(width, end - first);
      const Factors factors = factors_of(constraints.subspan(first, count));
      for (Index d = 0; d < (ends_at_diagonal ? first + count : end); ++d) {
        const Lanes traces = traces_with(factors, constraints[d]);
        for (Index lane = 0; lane < width; ++lane) columns(d, lane) = traces[lane];
      }
      for (Index lane = 0; lane < count; ++lane) {
        columns(first + lane, lane) += diagonal_[constraints[first + lane]];
        use(first + lane, &columns(0, lane));
      }
    }
  }

  const LinearMaps<T>& maps_;
  const Vector<T>& diagonal_;
  Matrix<T> P_;  ///< The inner products of the vectors under X.
  Matrix<T> Q_;  ///< And under S⁻¹.
};

}  // namespace optcheck::properties::detail
