#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

namespace {

/// V(x, y) by its definition, from ψ and its gradient.
template <class T>
Number<T> by_definition(const Mirror<T>& map, const Point<T>& x, const Point<T>& y) {
  return map.psi(x) - map.psi(y) - dot(map.gradient(y), x - y);
}

}  // namespace

OPTCHECK_MORE_CASES("bregman.euclidean") {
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

}  // namespace optcheck::theorems
