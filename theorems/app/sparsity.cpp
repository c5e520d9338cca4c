#include "theorems/course.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "app.zero-solution",
    {.title = "When the solution is entirely zero",
     .statement =
         R"(0 minimises $f + \lambda \|x\|_1$ if and only if $\lambda \ge \|\nabla f(0)\|_\infty$.)",
     .hypotheses = "$f$ is convex and smooth.",
     .kind = Kind::iff,
     .origin = added}) {
  const Space<T> space = any_space(given);
  const Smooth<T> f = smooth_function(given, space);
  const Vec zero = Vec::zero(space.n);
  const Vec g = f.gradient(zero);
  given.assume(clearly_less(0, max_norm(g)));
  const Scalar share = given.scale("lambda/threshold", -4, 4);
  const Regulariser<T> r = l1_regulariser(given, space, share * max_norm(g));
  const auto phi = [&](const Vec& x) { return f(x) + r(x); };
  if (share >= 1) {
    check.side("λ is at least the threshold");
    const Vec z = r.point_near("z", zero);
    check.at_most(f(zero) - f(z), r(z));
  } else {
    check.side("λ is below it");
    check.below(phi(r.prox(-g / f.L, 1 / f.L)), phi(zero));
  }
}

OPTCHECK_CLAIM(
    "app.sparsity",
    {.title = "ℓ₁ and its prox give exact zeros",
     .statement =
         R"(There are data for which least squares over the $\ell_1$ ball has a solution with exact zeros and over the $\ell_2$ ball has none, and for which ISTA's iterates have exact zeros and the subgradient method's have none.)",
     .hypotheses = R"($f = \|x - b\|^2/2$; the Lasso adds $\lambda \|x\|_1$.)",
     .kind = Kind::witness}) {
  const int n = given.dimension("n", 2, 4);
  const Space<T> space{n, 1, 1};
  const Vec b = space.point(given, "b");
  const auto is_dense = [&](const Vec& x) {
    for (int i = 0; i < n; ++i) check.below(0, abs(x[i]));
  };

  // x minimises f over a unit ball when ⟨b − x, x⟩ is the dual norm of b − x.
  check.part("the two balls");
  const Vec in_l1 = set_of_kind(given, space, "l1 ball", "C1").project(b);
  const Vec in_l2 = set_of_kind(given, space, "l2 ball", "C2").project(b);
  check.equal(dot(b - in_l1, in_l1), max_norm(b - in_l1));
  check.equal(dot(b - in_l2, in_l2), norm(b - in_l2));
  check.exactly(in_l1.nonzeros() < n);
  is_dense(in_l2);

  check.part("the two methods");
  const Scalar lambda = given.scale("lambda", -2, 1);
  const Scalar alpha = given.let("α", given.positive_fraction("step") / 2);
  const Smooth<T> f = quadratic_function<T>(given, Matrix<T>::Identity(n, n), -b, 1, 1);
  const Regulariser<T> r = l1_regulariser(given, space, lambda);
  const Convex<T> l1 = scaled(lambda, norm_function(given, n, 1));
  const Convex<T> whole = shifted_and_tilted(l1, {Vec::zero(n), -b}, 1, 0);
  const auto& code = given.code();
  const Vector<T> x0 = Vec::zero(n).value();
  const auto ista = run::iterates(
      given, code.proximal_gradient(f.oracle, r.oracle, x0, alpha.value()), 10, b.rounding_scale());
  const auto plain = run::iterates(
      given, code.subgradient_method(whole.oracle, x0, code.constant_step(alpha.value()), {}), 10,
      b.rounding_scale());
  for (const auto k : check.each(1, 10)) {
    check.exactly(ista[k].nonzeros() < n);
    is_dense(plain[k]);
  }
}

}  // namespace optcheck::theorems
