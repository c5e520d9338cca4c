#include "theorems/course.hpp"
#include "theorems/more_cases.hpp"
#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

namespace {

/// Holds a formula, and the library's operator, to the definition. Each must beat a drawn point and
/// the other, which leaves no room for them to differ.
template <class T>
void is_the_prox(Check<T>& check, const Regulariser<T>& r, const Point<T>& x,
                 const As<Number<T>>& alpha, const Point<T>& formula) {
  const Point<T> computed = r.prox(x, alpha);
  const Point<T> z = r.point_near("z", formula);
  check.finite(computed);
  check.part("the formula");
  is_subgradient(check, r, formula, (x - formula) / alpha, z);
  beats(check, r, x, alpha, formula, computed);
  check.part("the library's operator");
  beats(check, r, x, alpha, computed, formula);
}

template <class T>
Point<T> soft_threshold(Point<T> x, const Number<T>& lambda) {
  for (int i = 0; i < x.dimension(); ++i) x.set(i, sign(x[i]) * max(abs(x[i]) - lambda, 0));
  return x;
}

}  // namespace

OPTCHECK_CLAIM("prox.soft-threshold",
               {.title = "The prox of the ℓ₁ norm",
                .statement = R"($P(x)_i = \operatorname{sign}(x_i) \max(|x_i| - \lambda, 0)$.)",
                .hypotheses = R"($r = \lambda \|x\|_1$, $\lambda \ge 0$.)"}) {
  const Space<T> space = unit_step_space(given);
  const Scalar lambda = 4 * given.fraction("lambda") * space.slope;
  const Regulariser<T> r = l1_regulariser(given, space, lambda);
  const Vec x = prox_input(given, space, r, 1, "x");
  is_the_prox(check, r, x, 1, soft_threshold(x, lambda));
}

OPTCHECK_MORE_CASES("prox.squared-norm") {
  const Space<T> space = unit_step_space(given);
  const Scalar lambda = given.scale("lambda", -20, 20);
  const Regulariser<T> r = squared_regulariser(given, space, lambda);
  const Vec x = space.point(given, "x");
  is_the_prox(check, r, x, 1, x / (1 + lambda));
}

OPTCHECK_MORE_CASES("prox.projection") {
  const Space<T> space = any_space(given);
  const Set<T> C = closed_set(given, space);
  const Regulariser<T> r = indicator(given, space, C);
  const Scalar alpha = any_step(given, space.curvature());
  const Vec x = prox_input(given, space, r, alpha, "x");
  const Vec p = r.prox(x, alpha);
  check.finite(p);
  check.at_most(C.distance_outside(p), 0);
  const Vec z = r.point_near("z", p);
  check.at_most(dot(x - p, z - p), 0);
  check.at_most(norm(x - p), norm(x - z));
  check.equal(p, C.project(x));
}

OPTCHECK_CLAIM(
    "prox.nuclear",
    {.title = "The prox of the nuclear norm",
     .statement =
         R"($P(U \operatorname{diag}(\sigma) V^\top) = U \operatorname{diag}(\max(\sigma_i - \lambda, 0)) V^\top$.)",
     .hypotheses =
         R"($r = \lambda \|X\|_*$, $\lambda \ge 0$; singular values may repeat or vanish.)"}) {
  const int rows = given.dimension("rows", 1, 3);
  const int columns = given.dimension("columns", 1, 3);
  const Scalar length = given.unit("length");
  const Scalar lambda = 2 * given.fraction("lambda") * length;
  const auto r = nuclear_regulariser(given, Space<T>{rows * columns, length, length}, lambda, rows);
  const Frame<T> frame(given, "X", rows, columns);
  const Vec sigma = given.let("σ", 2 * length * given.fractions("sigma", frame.rank()));
  is_the_prox(check, r, given.let("X", frame.point(sigma)), 1,
              frame.point(soft_threshold(sigma, lambda)));
}

OPTCHECK_CLAIM(
    "prox.separable",
    {.title = "The prox of a sum over blocks",
     .statement =
         R"(The prox of $r_1(x_1) + r_2(x_2)$ is $(P^{r_1}_\alpha(x_1), P^{r_2}_\alpha(x_2))$.)",
     .hypotheses = "$r_1$ and $r_2$ are closed, proper and convex.",
     .origin = spoken}) {
  const Space<T> first = open_space(given, 4);
  const Space<T> second{given.dimension("n2", 1, 4), first.length, first.slope};
  const Regulariser<T> r1 = any_regulariser(given, first, "r1");
  const Regulariser<T> r2 = any_regulariser(given, second, "r2");
  const Scalar alpha = any_step(given, first.curvature());
  const Vec x1 = prox_input(given, first, r1, alpha, "x1");
  const Vec x2 = prox_input(given, second, r2, alpha, "x2");
  is_the_prox(check, block_sum(r1, first.n, r2, second.n), joined(x1, x2), alpha,
              joined(r1.prox(x1, alpha), r2.prox(x2, alpha)));
}

}  // namespace optcheck::theorems
