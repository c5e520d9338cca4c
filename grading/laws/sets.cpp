// Sets that courses ask about and the library does not have.

#include "grading/laws/vocabulary.hpp"
#include "properties/arithmetic/svd.hpp"

namespace optcheck::grading::detail {

namespace {

/// A set of vectors or of matrices, whose size is one number.
struct SizedSet {
  bool has_matrices;
  std::function<Matrix<double>(const Matrix<double>&, double size)> project;
  std::function<Matrix<double>(const Matrix<double>&, double size)> minimise_linear;

  Value shaped(const Matrix<double>& x) const { return has_matrices ? Value(x) : Value(Plain(x)); }

  Matrix<double> draw(Draws& given, const Attempt& attempt, const char* name) const {
    const int rows = attempt.dimension(given, "n", has_matrices ? 4 : 8);
    return given.matrix(name, rows, has_matrices ? attempt.dimension(given, "columns", 4) : 1);
  }
};

Plain onto_capped_simplex(const Plain& x, double total) {
  Plain clipped = x.cwiseMax(0);
  return clipped.sum() <= total ? clipped : optcheck::detail::project_on_simplex(x, total);
}

SizedSet capped_simplex() {
  return {false, onto_capped_simplex, [](const Matrix<double>& g, double total) -> Plain {
            Index lowest = 0;
            const bool descends = g.col(0).minCoeff(&lowest) < 0;
            return (descends ? total : 0) * Plain::Unit(g.rows(), lowest);
          }};
}

/// Both act on the singular values.
SizedSet nuclear_ball() {
  return {true,
          [](const Matrix<double>& X, double radius) -> Matrix<double> {
            const auto [U, sigma, V] = optcheck::detail::svd(X, true);
            const Matrix<double> scaled = U * onto_capped_simplex(sigma, radius).asDiagonal();
            return scaled.lazyProduct(V.transpose());
          },
          [](const Matrix<double>& G, double radius) -> Matrix<double> {
            const auto [U, sigma, V] = optcheck::detail::svd(G, true);
            return -radius * U.col(0).lazyProduct(V.col(0).transpose());
          }};
}

std::vector<Law> nearest_point_laws(const SizedSet& set) {
  const auto law = [set](bool starts_inside) {
    return [=](Draws& given, Checks& check, Attempt& attempt) {
      const double size = given.scale("length", -3, 5).value();
      const double reach = given.scale("reach", -3, 1).value();
      Matrix<double> x = size * reach * set.draw(given, attempt, "x");
      if (starts_inside) x = set.project(x, size);
      const Value right = set.shaped(set.project(x, size));
      const Value answer = attempt.call({set.shaped(x), size}, right);
      if (set.shaped(x).entries().isApprox(right.entries()))
        attempt.hint("x is already inside the set, so it must come back unchanged.");
      check.equal(as_point(answer), Vec(right.entries(), x.norm() + size));
    };
  };
  return {{"stays-inside", "A point of the set is its own projection.", 1, law(true)},
          {"prox.projection", "The projection is the point of the set that is nearest to x.", 3,
           law(false)}};
}

std::vector<Law> least_product_laws(const SizedSet& set) {
  return {
      {"fw.oracle", "The answer s lies in the set, and no point of the set has a smaller <g, s>.",
       3, [set](Draws& given, Checks& check, Attempt& attempt) {
         const double size = given.scale("length", -3, 5).value();
         const Matrix<double> g = set.draw(given, attempt, "g");
         // Courses find the top singular vectors by iteration, which starts from nothing at 0.
         given.assume(!set.has_matrices || !g.isZero());
         const Value best = set.shaped(set.minimise_linear(g, size));
         const Vec slope = Vec::of(g.reshaped());
         attempt.require(fmt::format("any point of the set with <g, s> = {}, such as {}",
                                     shown(dot(slope, as_point(best))), best.shown()));
         const Vec s = as_point(attempt.call({set.shaped(g), size}, best));
         attempt.hint_if_returned(set.shaped(-best.numbers),
                                  "That point maximises <g, s>. The oracle minimises it.");
         const Matrix<double> inside = set.project(s.value().reshaped(g.rows(), g.cols()), size);
         check.equal(s, Vec(inside.reshaped(), size));
         check.at_most(dot(slope, s), dot(slope, as_point(best)));
       }}};
}

}  // namespace

std::vector<TaskKind> set_kinds() {
  return {
      {"project_capped_simplex",
       {"x", "total"},
       Returns::vector,
       "The nearest point to x with u >= 0 and sum(u) <= total.",
       nearest_point_laws(capped_simplex())},
      {"lmo_capped_simplex",
       {"g", "total"},
       Returns::vector,
       "Any s that minimises <g, s> subject to s >= 0 and sum(s) <= total.",
       least_product_laws(capped_simplex())},
      {"project_nuclear_ball",
       {"X", "radius"},
       Returns::matrix,
       "The nearest matrix to X whose singular values sum to at most radius. X need not be "
       "square.",
       nearest_point_laws(nuclear_ball())},
      {"lmo_nuclear_ball",
       {"G", "radius"},
       Returns::matrix,
       "Any S that minimises the sum of G[i, j]*S[i, j] among the matrices whose singular values "
       "sum to at most radius. G is not 0.",
       least_product_laws(nuclear_ball())}};
}

}  // namespace optcheck::grading::detail
