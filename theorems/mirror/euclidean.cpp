#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("mirror.euclidean") {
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
