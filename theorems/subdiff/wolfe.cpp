#include "theorems/course.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
Number<T> wolfe(const Point<T>& x) {
  return x[0] >= abs(x[1]) ? 5 * sqrt(9 * square(x[0]) + 16 * square(x[1]))
                           : 9 * x[0] + 16 * abs(x[1]);
}

/// Where u > |v|.
template <class T>
Point<T> wolfe_gradient(const Point<T>& x) {
  return 25 / wolfe(x) * Point<T>::from({9 * x[0], 16 * x[1]});
}

}  // namespace

OPTCHECK_CLAIM(
    "subdiff.wolfe",
    {.title = "Wolfe's example: steepest descent stops short",
     .statement =
         R"(Steepest descent with exact line search from $(5, 4)$ tends to $(0, 0)$, which is not a minimiser.)",
     .hypotheses =
         R"($f(u, v) = 5 \sqrt{9u^2 + 16v^2}$ for $u \ge |v|$, and $9u + 16|v|$ otherwise.)",
     .kind = Kind::witness_for_each,
     .origin = added}) {
  const Vec a = given.vector("a", 2);
  const Vec b = given.vector("b", 2);
  const Scalar t = given.fraction("t");
  check.step("f is convex").at_most(wolfe(between(a, b, t)), (1 - t) * wolfe(a) + t * wolfe(b));

  // f is homogeneous, so two steps that shrink one point shrink all its multiples alike.
  const Vec start = given.let("x0", given.up_to_one("x0 / (5, 4)") * Vec::from({5, 4}));
  Vec x = start;
  for (int step = 0; step < 2; ++step) {
    const Vec g = wolfe_gradient(x);
    x -= wolfe(x) / 25 * squared_norm(g) / (9 * square(g[0]) + 16 * square(g[1])) * g;
    given.note([&] { return "the next iterate is " + text(x); });
    check.step("the iterates stay where f is smooth").below(abs(x[1]), x[0]);
    check.step("the line search is exact").equal(dot(wolfe_gradient(x), g), 0);
  }
  const Scalar factor = x[0] / start[0];
  check.equal(x, factor * start);
  check.below(factor, 1);
  check.below(wolfe(Vec::from({-1, 0})), wolfe(Vec::zero(2)));
}

}  // namespace optcheck::theorems
