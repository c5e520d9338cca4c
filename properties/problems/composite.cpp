#include "properties/problems/composite.hpp"

#include "properties/claims/scenery.hpp"
#include "properties/problems/interpolated.hpp"

namespace optcheck::properties {

std::span<const Family> detail::hard_composite_problems() {
  const auto family = [](std::vector<Field> fixed, std::vector<Field> start) {
    // Only the shape of the problem matters, and not where it lies.
    fixed.insert(fixed.end(), {{"x0", {1}},
                               {"x0.reach", {1}},
                               {"x*", {0}},
                               {"x*.normal", {1}},
                               {"f.value", {0}},
                               {"f.left", {0}},
                               {"f.singular values", {1}}});
    Family both{{std::move(fixed)}, {std::move(start)}};
    std::erase_if(both.fixed.fields,
                  [&](const Field& field) { return both.start.find(field.name) != nullptr; });
    return both;
  };
  const Field huber{.name = "f", .option = "huber"};
  const Field strong{.name = "convexity", .option = "strong"};
  const Field unturned{"f.right", {0}};
  const Field l1{.name = "r", .option = "l1"};
  static const std::vector<Family> families{
      // A linear function, or one of curvature μ, on a half-line.
      family({{.name = "r", .option = "orthant"}, {"f.eigenvalues", {0}}}, {{"x*.push", {0.125}}}),
      family({huber, unturned, {"f.b", {0}}}, {{"f.bend", {0.125}}}),
      // Quadratics with the eigenvalue μ, or L.
      family({}, {{"f.eigenvalues", {0}}}),
      family({}, {{"f.eigenvalues", {1}}}),
      // The same with μ > 0, for a claim that leaves the choice.
      family({strong, {"f.eigenvalues", {0}}}, {{"mu/L", {0.0625}}}),
      // Momentum overshoots most where a kink ends a slope, with a stretch of curvature L nearby.
      family({huber, unturned, l1},
             {{"r.lambda", {0.03125}}, {"x*.slope", {-0.5}}, {"f.bend", {0.03125}}}),
      // And a little more with a second dimension to swerve in.
      family({huber, l1, {"n", {2}}}, {{"x0", {1, 0}},
                                       {"r.lambda", {0.015625}},
                                       {"x*.slope", {-0.5, 0}},
                                       {"f.bend", {0.03125}},
                                       {"f.b", {0.75}},
                                       {"f.right", {1, -0.5}}}),
  };
  return families;
}

template <class T>
CompositeProblem<T>::CompositeProblem(Given<T>& given, Space<T> space, Smooth<T> f,
                                      Regulariser<T> r, Point<T> x_star,
                                      const std::optional<Point<T>>& start)
    : space(std::move(space)),
      f(std::move(f)),
      r(std::move(r)),
      x_star(std::move(x_star)),
      x0(start ? given.let("x0", *start) : this->r.point_near("x0", this->x_star)),
      phi_star(phi(this->x_star)),
      L(this->f.L),
      mu(this->f.mu),
      R(given.let("R", norm(x0 - this->x_star))) {}

template <class T>
Number<T> CompositeProblem<T>::phi(const Point<T>& x) const {
  Number<T> value(f.oracle->value(x.value()) + r.oracle->value(x.value()),
                  (f.sizes + r.sizes).of_value(x));
  detail::sketch_function(f.given(), "f", f.oracle);
  detail::sketch_function(f.given(), "r", r.oracle);
  f.given().note([&] { return "φ(" + text(x) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> CompositeProblem<T>::step(const Point<T>& x, const Number<T>& alpha) const {
  Iterates<T> method =
      f.given().code().proximal_gradient(f.oracle, r.oracle, x.value(), alpha.value());
  method.advance();
  const Vector<T>& next = method.current().x;
  Point<T> x_plus(next, x.rounding_scale() + detail::largest_magnitude(next) + r.sizes.length +
                            alpha.magnitude() * f.sizes.of_gradient(x));
  f.given().note([&] { return text(x) + "⁺ = " + text(x_plus); });
  return x_plus;
}

template <class T>
CompositeProblem<T> composite_problem(Given<T>& given, const Space<T>& space,
                                      const Regulariser<T>& r, const As<Number<T>>& mu_over_L) {
  given.suggest(detail::hard_composite_problems());
  const Tangent<T> optimum = r.tangent("x*");
  return {given, space, smooth_function(given, space, mu_over_L, {optimum.x, -optimum.g}), r,
          optimum.x};
}

template <class T>
CompositeProblem<T> composite_problem(Given<T>& given, const As<Number<T>>& mu_over_L) {
  if (detail::is_interpolated(given)) return detail::interpolated_composite(given, mu_over_L);
  const Space<T> space = any_space(given);
  return composite_problem(given, space, any_regulariser(given, space), mu_over_L);
}

template CompositeProblem<double> composite_problem(Given<double>&, const Number<double>&);
template CompositeProblem<Real> composite_problem(Given<Real>&, const Number<Real>&);
template struct CompositeProblem<double>;
template struct CompositeProblem<Real>;
template CompositeProblem<double> composite_problem(Given<double>&, const Space<double>&,
                                                    const Regulariser<double>&,
                                                    const Number<double>&);
template CompositeProblem<Real> composite_problem(Given<Real>&, const Space<Real>&,
                                                  const Regulariser<Real>&, const Number<Real>&);

}  // namespace optcheck::properties
