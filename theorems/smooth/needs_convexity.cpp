#include "properties/theorem.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM("needs.convex-f",
               {.title = "That bound needs a convex f",
                .statement = R"($\|\nabla f(x) - \nabla f(y)\|^2 \le 2 L \, D_f(x, y)$.)",
                .hypotheses = "$f$ is $L$-smooth, and not convex.",
                .expected = Verdict::refuted,
                .related = "smooth.gradient-gap"}) {
  const Space<T> space = any_space(given);
  const Smooth<T> f = nonconvex_function(given, space);
  const Vec x = space.point(given, "x");
  const Vec y = point_near(given, space, "y", x);
  const Vec at_x = f.gradient(x);
  const Scalar change = squared_distance(f.gradient(y), at_x);
  check.at_most(change, 2 * f.L * f.bregman(x, y));
}

}  // namespace optcheck::theorems
