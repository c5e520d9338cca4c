#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("smooth.strong-monotonicity") {
  const Space<T> space = open_space(given, 6);
  const bool is_convex = given.choice("f is", {"convex", "not convex"}) == "convex";
  const Smooth<T> f = is_convex ? smooth_function(given, space) : nonconvex_function(given, space);
  const Vec y = space.point(given, "y");
  const Vec x = point_near(given, space, "x", y);
  const Vec at_y = f.gradient(y);
  const Scalar squares = squared_distance(x, y);
  const auto integrand = [&](const Scalar& t) {
    return dot(f.gradient(between(y, x, t)) - at_y, x - y);
  };

  if (is_convex && given.choice("mu is", {"true", "too large"}) == "true") {
    check.side("μ-strongly convex");
    const Scalar t = given.let("t", given.fraction("t"));
    const Scalar h = given.let("h", given.positive_fraction("h"));
    check.step("D_f ≥ (μ/2)‖x − y‖² both ways, summed")
        .at_least(f.bregman(x, y) + f.bregman(y, x), f.mu * squares);
    // The integrand increases, so this pins the rise of D_f over every short interval.
    const Scalar rise = f.bregman(between(y, x, t + h), y) - f.bregman(between(y, x, t), y);
    check.step("D_f is the integral").at_least(rise, h * integrand(t));
    check.step("D_f is the integral").at_most(rise, h * integrand(t + h));
    check.step("the integrand is at least μt‖x − y‖²").at_least(integrand(t), f.mu * t * squares);
    check.at_least(f.bregman(x, y), f.mu / 2 * squares);
    check.at_least(integrand(1), f.mu * squares);
    return;
  }

  // The integrand less mt‖x − y‖² is 2L‖x − y‖²-Lipschitz, so eight midpoints see a deficit this
  // large.
  const Scalar m = given.let("the μ claimed", given.up_to_one("claimed mu/L") * f.L);
  given.assume(clearly_less(f.bregman(x, y) + f.L * squares / 16, m / 2 * squares));
  check.side("not μ-strongly convex");
  Scalar least = 0;
  for (int j = 1; j < 16; j += 2)
    least = min(least, integrand(Scalar(j) / 16) - m * j / 16 * squares);
  check.below(least, 0);
}

}  // namespace optcheck::theorems
