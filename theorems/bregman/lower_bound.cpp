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

/// ψ = ‖x‖_p²/(2(p − 1)) is 1-strongly convex in the p-norm, for 1 < p ≤ 2.
template <class T>
void above_half_square_in_p_norm(Given<T>& given, Check<T>& check) {
  const Space<T> space = any_space(given);
  const Number<T> p = given.let("p", 1 + given.scale("p - 1", -4, 0));
  const auto p_norm = [&](const Point<T>& v) {
    Number<T> powers;
    for (int i = 0; i < space.n; ++i)
      powers += v[i] == 0 ? 0 : pow(Number<T>::of(abs(v[i]).value()), p);
    return powers == 0 ? powers : pow(powers, 1 / p);
  };
  const auto psi = [&](const Point<T>& v) { return square(p_norm(v)) / (2 * (p - 1)); };
  const Point<T> y = space.point(given, "y");
  const Point<T> x = point_near(given, space, "x", y);
  const Number<T> length = p_norm(y);
  Point<T> gradient = Point<T>::zero(space.n);
  for (int i = 0; i < space.n; ++i) {
    if (y[i] != 0)
      gradient.set(
          i, sign(y[i]) * length * pow(Number<T>::of(abs(y[i]).value()) / length, p - 1) / (p - 1));
  }
  check.at_least(psi(x) - psi(y) - dot(gradient, x - y), square(p_norm(x - y)) / 2);
}

}  // namespace

OPTCHECK_CLAIM(
    "bregman.lower-bound",
    {.title = "A divergence is at least half the squared distance",
     .statement = R"($V(x, y) \ge \|x - y\|^2/2$.)",
     .hypotheses =
         R"($\psi$ is 1-strongly convex on $C$ in that norm, and differentiable at $y$; $x, y \in C$.)"}) {
  const auto psi =
      given.choice("psi is", {"a mirror map", "any smooth function", "a squared p-norm"});
  if (psi == "a mirror map") return above_half_square(given, check, Mirror<T>::any(given));
  if (psi == "a squared p-norm") return above_half_square_in_p_norm(given, check);
  const Space<T> space = any_space(given);
  const Scalar mu_over_L = positive_mu(given);
  const Vec centre = space.point(given, "centre");
  const Smooth<T> f = smooth_function(given, space, mu_over_L, {centre, Vec::zero(space.n)});
  given.describe([] { return "ψ = f/μ, with the Euclidean norm"; });
  const Vec y = space.point(given, "y");
  const Vec x = point_near(given, space, "x", y);
  check.at_least(f.bregman(x, y) / f.mu, squared_distance(x, y) / 2);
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
