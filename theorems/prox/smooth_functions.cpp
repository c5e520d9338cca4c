#include "theorems/more_cases.hpp"
#include "theorems/prox/definition.hpp"

namespace optcheck::theorems {

// The prox of a smooth f has no closed form, so it is planted: p comes first, and x = p + α∇f(p).
// This claim shows that p is then the prox at x, and prox.gradient-limit relies on it.

OPTCHECK_MORE_CASES("prox.implicit-euler") {
  const Space<T> space = any_space(given);
  const Smooth<T> f = smooth_function(given, space);
  const Scalar alpha = any_step(given, f.L);
  const Vec p = space.point(given, "p");
  const Vec x = given.let("x", p + alpha * f.gradient(p));
  beats(check, f, x, alpha, p, point_near(given, space, "z", p));

  check.part("the library's smooth operator");
  const Regulariser<T> r = regulariser_of_kind(given, space, "squared l2");
  const Vec computed = r.prox(x, alpha);
  check.equal((computed - x) / alpha, -r.mu * computed);
}

OPTCHECK_CLAIM(
    "prox.newton",
    {.title = "The prox of the quadratic model is a damped Newton step",
     .statement =
         R"(The prox at $x$ of the second-order model of $f$ at $x$ is $x - (\nabla^2 f(x) + I/\alpha)^{-1} \nabla f(x)$.)",
     .hypotheses = R"($f$ is convex and twice differentiable; $\alpha > 0$.)"}) {
  const Space<T> space = any_space(given, 4);
  const Smooth<T> f = smooth_function(given, space, Shapes::twice_differentiable);
  const Scalar alpha = any_step(given, f.L);
  const Vec x = space.point(given, "x");
  const Vec g = f.gradient(x);
  const LinearMap<T> H = f.hessian(x);
  const auto model = [&](const Vec& u) { return dot(g, u - x) + dot(u - x, H * (u - x)) / 2; };
  const Vec p = given.let("p", x - H.solve_shifted(1 / alpha, g));
  beats(check, model, x, alpha, p, point_near(given, space, "z", p));
}

}  // namespace optcheck::theorems
