#include "theorems/course.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subdiff.lipschitz",
    {.title = "Lipschitz means bounded subgradients",
     .statement = R"($f$ is $G$-Lipschitz if and only if all its subgradients have $\|g\| \le G$.)",
     .hypotheses = "$f$ is convex and finite.",
     .kind = Kind::iff,
     .origin = spoken}) {
  const auto [space, x, f] = any_kink(given);
  const Vec g = f.subgradient(given, "g", x);
  const Scalar G = given.let("G", given.fraction("G") * f.G);
  if (clearly_less(G, norm(g))) {
    check.side("a subgradient is longer than G");
    const Vec y = given.let("y", x + space.length / norm(g) * g);
    check.below(G * norm(y - x), f(y) - f(x));
  } else {
    check.side("the subgradients are within G");
    const Vec y = point_near(given, space, "y", x);
    const Scalar longest = max(norm(g), norm(f.subgradient(given, "g at y", y)));
    check.at_most(abs(f(x) - f(y)), longest * norm(x - y));
    check.at_most(longest, f.G);
  }
}

OPTCHECK_CLAIM(
    "subdiff.norms-not-smooth",
    {.title = "No norm is smooth",
     .statement =
         R"(For each $p \in \{1, 2, 3, \infty\}$ and each $L$, the $p$-norm has subgradients with $\|g_x - g_y\| > L \|x - y\|$.)",
     .hypotheses = "$L > 0$.",
     .kind = Kind::witness_for_each}) {
  const Space<T> space = any_space(given);
  const Scalar L = given.let("L", space.curvature());
  const Vec d = given.vector("d", space.n);
  given.assume(d.nonzeros() > 0);
  const Vec x = given.let("x = −y", d / (2 * L * space.n * norm(d)));
  for (const int p : {1, 2, 3, p_infinity}) {
    const Convex<T> f = norm_function(given, space.n, p);
    check.below(L * norm(2 * x), norm(f.extreme(x, d) - f.extreme(-x, d)));
  }
}

OPTCHECK_CLAIM("subdiff.no-lipschitz-strongly-convex",
               {.title = "No strongly convex function is Lipschitz",
                .statement = R"(For each $G$ there are points with $|f(x) - f(y)| > G \|x - y\|$.)",
                .hypotheses = R"($f$ is $\mu$-strongly convex on $\mathbb{R}^n$, $\mu > 0$.)",
                .kind = Kind::witness_for_each,
                .origin = spoken}) {
  const auto p = nonsmooth_problem(given, given.scale("mu"));
  const Scalar G = given.let("the G to beat", given.scale("G to beat") * p.space.slope);
  const Vec d = given.vector("d", p.space.n);
  given.assume(d.nonzeros() > 0);
  const Vec x = given.let("x", p.x_star + 4 * G / (p.mu * norm(d)) * d);
  check.below(G * norm(x - p.x_star), p.f(x) - p.f(p.x_star));
}

}  // namespace optcheck::theorems
