#include "properties/theorem.hpp"

namespace optcheck::theorems {

namespace {

/// V(x, y) by its definition, from ψ and its gradient.
template <class T>
Number<T> by_definition(const Mirror<T>& map, const Point<T>& x, const Point<T>& y) {
  return map.psi(x) - map.psi(y) - dot(map.gradient(y), x - y);
}

}  // namespace

OPTCHECK_CLAIM("bregman.euclidean", {.title = "The Euclidean divergence",
                                     .statement = R"($V(x, y) = \|x - y\|^2/2$.)",
                                     .hypotheses = R"($\psi = \|x\|^2/2$.)"}) {
  const auto map = Mirror<T>::euclidean(given);
  const Vec x = map.C.point("x");
  const Vec y = map.C.point("y");
  check.equal(by_definition(map, x, y), squared_distance(x, y) / 2);
  check.equal(by_definition(map, x, y), map.V(x, y));
}

OPTCHECK_CLAIM(
    "bregman.kl",
    {.title = "Entropy gives the Kullback–Leibler divergence",
     .statement = R"($V(x, y) = \sum_i x_i \ln(x_i/y_i)$, with $0 \ln 0 = 0$.)",
     .hypotheses =
         R"($\psi = \sum_i x_i \ln x_i$; $x$ and $y$ are in the simplex, and $y > 0$.)"}) {
  const auto map = Mirror<T>::entropy(given);
  const Vec x = map.C.point("x");
  const Vec y = map.interior_point("y");
  Scalar kl;
  for (int i = 0; i < x.dimension(); ++i) {
    if (x[i] > 0) kl += x[i] * log(x[i] / y[i]);
  }
  check.finite(Vec::from({map.psi(x), map.V(x, y)}));
  check.equal(by_definition(map, x, y), kl);
  check.equal(by_definition(map, x, y), map.V(x, y));
}

OPTCHECK_CLAIM(
    "bregman.three-point",
    {.title = "The three-point identity",
     .statement =
         R"($V(z, x) + V(x, y) - V(z, y) = \langle \nabla\psi(y) - \nabla\psi(x), z - x \rangle$.)",
     .hypotheses = R"($\psi$ is differentiable at $x$ and $y$.)"}) {
  const auto psi = given.choice("psi is", {"a mirror map", "convex", "not convex"});
  if (psi == "a mirror map") {
    const auto map = Mirror<T>::any(given);
    const Vec x = map.interior_point("x");
    const Vec y = map.interior_point("y");
    const Vec z = map.C.point("z");
    check.equal(map.V(z, x) + map.V(x, y) - map.V(z, y),
                dot(map.gradient(y) - map.gradient(x), z - x));
  } else {
    const Space<T> space = any_space(given);
    const auto f =
        psi == "convex" ? smooth_function(given, space) : nonconvex_function(given, space);
    const Vec x = space.point(given, "x");
    const Vec y = space.point(given, "y");
    const Vec z = space.point(given, "z");
    check.equal(f.bregman(z, x) + f.bregman(x, y) - f.bregman(z, y),
                dot(f.gradient(y) - f.gradient(x), z - x));
  }
}

}  // namespace optcheck::theorems
