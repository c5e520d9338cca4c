#include "properties/arithmetic/simplex_qp.hpp"

#include <optional>
#include <stdexcept>
#include <vector>

namespace optcheck::properties::detail {

template <class T>
Matrix<T> solve_definite(Matrix<T> A, Matrix<T> B) {
  for (Index pivot = 0; pivot < A.rows(); ++pivot) {
    for (Index i = 0; i < A.rows(); ++i) {
      if (i == pivot || A(i, pivot) == 0) continue;
      const T factor = A(i, pivot) / A(pivot, pivot);
      for (Index j = pivot + 1; j < A.cols(); ++j) A(i, j) -= factor * A(pivot, j);
      for (Index j = 0; j < B.cols(); ++j) B(i, j) -= factor * B(pivot, j);
    }
  }
  for (Index i = 0; i < A.rows(); ++i) B.row(i) /= A(i, i);
  return B;
}

namespace {

/// The weights are always optimal on the face that `support_` spans, and Q is definite along it.
template <class T>
class ActiveSet {
 public:
  ActiveSet(const Matrix<T>& Q, const Vector<T>& b)
      : Q_(Q), b_(b), weights_(Vector<T>::Zero(b.size())) {
    Index best = 0;
    (Q.diagonal() / T(2) - b).minCoeff(&best);
    support_ = {best};
    weights_[best] = 1;
  }

  Vector<T> solve() {
    const T noise(64 * roundoff<T>() *
                  (largest_magnitude<T>(Vector<T>(Q_.diagonal())) + largest_magnitude(b_)));
    for (Index round = 0; round < 50 * b_.size(); ++round) {
      std::optional<Index> entering;
      T lowest = slope(support_[0]) - noise;
      for (Index j = 0; j < b_.size(); ++j) {
        if (weights_[j] != 0) continue;
        if (T candidate = slope(j); candidate < lowest) {
          lowest = std::move(candidate);
          entering = j;
        }
      }
      if (!entering) return weights_;
      while (!move_toward(*entering)) {
      }
    }
    throw std::runtime_error("a quadratic program over the simplex did not end");
  }

 private:
  T slope(Index j) const {
    T sum = -b_[j];
    for (const Index i : support_) sum += Q_(j, i) * weights_[i];
    return sum;
  }

  /// Q on the edges from the first vertex of the face.
  T along_edges(Index a, Index b) const {
    const Index base = support_[0];
    return Q_(a, b) - Q_(a, base) - Q_(base, b) + Q_(base, base);
  }

  /// Shifts weight to j, keeping the slopes on the face equal. Returns false if a vertex ran out of
  /// weight and left the face before j's slope had come level with them.
  bool move_toward(Index j) {
    const auto edges = std::ssize(support_) - 1;
    Matrix<T> face(edges, edges);
    Matrix<T> coupling(edges, 1);
    for (Index a = 0; a < edges; ++a) {
      coupling(a, 0) = along_edges(support_[a + 1], j);
      for (Index b = 0; b < edges; ++b) face(a, b) = along_edges(support_[a + 1], support_[b + 1]);
    }
    Vector<T> given_up(edges + 1);
    given_up.tail(edges) = solve_definite(std::move(face), coupling).col(0);
    given_up[0] = 1 - given_up.tail(edges).sum();

    const T curvature = along_edges(j, j) - coupling.col(0).dot(given_up.tail(edges));
    const T descent = slope(support_[0]) - slope(j) + weights_[j] * (Q_(support_[0], j) - Q_(j, j));
    T length = curvature > 0 ? T(std::max<T>(descent, 0) / curvature) : infinity<T>();
    std::optional<Index> leaving;
    for (Index a = 0; a <= edges; ++a) {
      if (given_up[a] > 0 && weights_[support_[a]] <= length * given_up[a]) {
        length = weights_[support_[a]] / given_up[a];
        leaving = a;
      }
    }
    for (Index a = 0; a <= edges; ++a) weights_[support_[a]] -= length * given_up[a];
    weights_[j] += length;
    if (leaving) {
      weights_[support_[*leaving]] = 0;
      support_.erase(support_.begin() + *leaving);
      if (!support_.empty()) return false;
    }
    support_.push_back(j);
    return true;
  }

  const Matrix<T>& Q_;
  const Vector<T>& b_;
  Vector<T> weights_;
  std::vector<Index> support_;
};

}  // namespace

template <class T>
Vector<T> minimise_over_simplex(const Matrix<T>& Q, const Vector<T>& b) {
  return ActiveSet<T>(Q, b).solve();
}

template Matrix<double> solve_definite(Matrix<double>, Matrix<double>);
template Matrix<Real> solve_definite(Matrix<Real>, Matrix<Real>);
template Vector<double> minimise_over_simplex(const Matrix<double>&, const Vector<double>&);
template Vector<Real> minimise_over_simplex(const Matrix<Real>&, const Vector<Real>&);

}  // namespace optcheck::properties::detail
