#include "properties/theorem.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "mirror.euclidean",
    {.title = "Euclidean mirror descent is projected gradient",
     .statement = R"($x_{k+1}$ is the point of $C$ nearest to $x_k - \gamma \nabla f(x_k)$.)",
     .hypotheses = R"($\psi = \|x\|^2/2$; $C$ is closed and convex; $\gamma > 0$.)"}) {
  const auto map = Mirror<T>::euclidean(given);
  const auto p = mirror_problem(given, map);
  const Scalar gamma = any_step(given, p.L, "γ");
  const Vec next = run::mirror_descent(p, map, gamma, 1)[1];
  const Vec v = p.x0 - gamma * p.f.gradient(p.x0);
  check.at_most(map.C.distance_outside(next), 0);
  check.at_most(dot(v - next, map.C.point("z") - next), 0);
  check.equal(next, map.C.project(v));
}

}  // namespace optcheck::theorems
