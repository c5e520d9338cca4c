#pragma once

#include "properties/arithmetic/text.hpp"
#include "properties/claims/given.hpp"
#include "properties/interpolation/hull.hpp"

// What the functions and sets that interpolate a solver's data are made of.

namespace optcheck::properties::detail {

inline constexpr int most_pieces = 512;

/// Vectors pᵢ with levels cᵢ ≥ 0. The first are p₀ = 0 and c₀ = 0.
template <class T>
struct Pieces {
  Pieces(Given<T>& given, const std::string& name, int n) {
    const int count = given.dimension(name + ".count", 0, most_pieces);
    vectors = Matrix<T>::Zero(n, count + 1);
    vectors.rightCols(count) = given.stored(name + ".vectors", count, n).transpose();
    levels = Vector<T>::Zero(count + 1);
    levels.tail(count) = given.stored(name + ".levels", count, 1).cwiseMax(T(0));
    gram = Matrix<T>(count + 1, count + 1);
    for (int j = 0; j <= count; ++j) gram.col(j) = products(vectors.col(j));
  }

  Vector<T> products(const Vector<T>& x) const {
    return optcheck::detail::transpose_times(vectors, x);
  }
  Vector<T> mixed(const Vector<T>& weights) const {
    return optcheck::detail::times(vectors, weights);
  }

  /// The weights that minimise Σwᵢcᵢ + (a/2)‖x − Σwᵢpᵢ‖².
  Vector<T> nearest(const Vector<T>& x, const T& a) const {
    return minimise_over_simplex<T>(gram, products(x) - levels / a);
  }

  Number<T> longest() const { return sqrt(Number<T>::of(gram.diagonal().maxCoeff())); }

  std::string as_text() const {
    if (vectors.size() > 24)
      return "the " + std::to_string(levels.size()) + " pᵢ and cᵢ in the data";
    return "pᵢ = " + text(Matrix<T>(vectors.transpose())) + ", cᵢ = " + text(levels);
  }

  Matrix<T> vectors;
  Vector<T> levels;
  Matrix<T> gram;
};

template <class T>
class Polytope final : public ConvexSet<T> {
 public:
  explicit Polytope(Matrix<T> vertices)
      : ConvexSet<T>("Polytope", vertices.rows()), hull_(std::move(vertices)) {}

  T diameter() const override {
    const Matrix<T>& vertices = hull_.points();
    T longest = 0;
    for (Index i = 0; i < vertices.cols(); ++i) {
      for (Index j = 0; j < i; ++j) {
        longest = std::max(longest,
                           optcheck::detail::euclidean_norm<T>(vertices.col(i) - vertices.col(j)));
      }
    }
    return longest;
  }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override { return hull_.nearest(v); }

  Vector<T> minimiser_of(const Vector<T>& g) const override {
    Index lowest = 0;
    hull_.products(g).minCoeff(&lowest);
    return hull_.points().col(lowest);
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    using std::sqrt;
    return optcheck::detail::euclidean_norm<T>(x - hull_.nearest(x)) <= sqrt(slack);
  }

  Hull<T> hull_;
};

}  // namespace optcheck::properties::detail
