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

OPTCHECK_CLAIM(
    "mirror.step-optimality",
    {.title = "The optimality condition of a mirror step",
     .statement =
         R"($\langle z - x_{k+1}, \gamma \nabla f(x_k) + \nabla\psi(x_{k+1}) - \nabla\psi(x_k) \rangle \ge 0$ for all $z \in C$.)",
     .hypotheses = R"($\psi$ is a mirror map on $C$; $\gamma > 0$.)"}) {
  const auto map = Mirror<T>::any(given);
  const auto p = mirror_problem(given, map);
  const Scalar gamma = any_step(given, p.L, "γ");
  const Vec z = map.C.point("z");
  const Vec g = p.f.gradient(p.x0);
  const Vec next = map.step(p.x0, g, gamma);
  check.finite(next);
  check.at_most(map.C.distance_outside(next), 0);
  check.at_most(gamma * dot(g, next - z), dot(map.gradient(next) - map.gradient(p.x0), z - next));
}

}  // namespace optcheck::theorems
