#include "properties/theorem.hpp"

namespace optcheck::theorems {

namespace {

/// For two points of the map's set, each multiplied by `mass`.
template <class T>
void above_half_square(Given<T>& given, Check<T>& check, const Mirror<T>& map,
                       const As<Number<T>>& mass = 1) {
  const Point<T> inner = map.interior_point("y");
  const Point<T> far = map.C.draw("x").x;
  const Point<T> x = given.let("x", mass * between(inner, far, given.usually_one("x.reach")));
  const Point<T> y = mass == 1 ? inner : given.let("y, times the mass,", mass * inner);
  check.at_least(map.V(x, y), square(map.norm_of(x - y)) / 2);
}

}  // namespace

OPTCHECK_CLAIM(
    "bregman.lower-bound",
    {.title = "A divergence is at least half the squared distance",
     .statement = R"($V(x, y) \ge \|x - y\|^2/2$.)",
     .hypotheses = R"($\psi$ is 1-strongly convex on $C$ in that norm; $x, y \in C$.)"}) {
  above_half_square(given, check, Mirror<T>::any(given));
}

OPTCHECK_CLAIM("bregman.pinsker", {.title = "Pinsker's inequality",
                                   .statement = R"($\mathrm{KL}(x \,\|\, y) \ge \|x - y\|_1^2/2$.)",
                                   .hypotheses = "$x$ and $y$ are in the simplex, and $y > 0$."}) {
  above_half_square(given, check, Mirror<T>::entropy(given));
}

OPTCHECK_CLAIM("needs.simplex",
               {.title = "Pinsker's inequality needs the simplex",
                .statement = R"($\mathrm{KL}(x \,\|\, y) \ge \|x - y\|_1^2/2$.)",
                .hypotheses = R"($x \ge 0$ and $y > 0$ have the same sum, which need not be 1.)",
                .expected = Verdict::refuted,
                .related = "bregman.pinsker"}) {
  const auto map = Mirror<T>::entropy(given);
  above_half_square(given, check, map, given.let("mass", given.scale("mass", -4, 4)));
}

}  // namespace optcheck::theorems
