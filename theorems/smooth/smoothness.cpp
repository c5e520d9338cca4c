#include "properties/theorem.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "smooth.upper-parabola",
    {.title = "A smooth function lies below a parabola",
     .statement = R"($f(y) \le f(x) + \langle \nabla f(x), y - x \rangle + (L/2) \|y - x\|^2$.)",
     .hypotheses = "$f$ is $L$-smooth."}) {
  const Space<T> space = any_space(given);
  const bool convex = given.choice("f is", {"convex", "not convex"}) == "convex";
  const Smooth<T> f = convex ? smooth_function(given, space) : nonconvex_function(given, space);
  const Vec x = space.point(given, "x");
  const Vec y = point_near(given, space, "y", x);
  check.finite(joined(f.gradient(x), Vec::from({f(x)})));
  check.at_most(f.bregman(y, x), f.L / 2 * squared_distance(y, x));
}

namespace {

template <class T>
void gradient_gap(Given<T>& given, Check<T>& check, const Space<T>& space, const Smooth<T>& f) {
  const Point<T> x = space.point(given, "x");
  const Point<T> y = point_near(given, space, "y", x);
  const Point<T> at_x = f.gradient(x);
  const auto psi = [&](const Point<T>& u) { return f(u) - dot(at_x, u); };
  const Point<T> slope = f.gradient(y) - at_x;  // ∇ψ(y), while ∇ψ(x) = 0.
  const Point<T> z = y - slope / f.L;
  check.step("ψ = f − ⟨∇f(x), ·⟩ is L-smooth").at_most(norm(slope), f.L * norm(y - x));
  check.step("a gradient step lowers ψ").at_most(squared_norm(slope) / (2 * f.L), psi(y) - psi(z));
  check.step("x minimises ψ").at_most(psi(x), psi(z));
  check.at_most(squared_norm(slope), 2 * f.L * f.bregman(x, y));
}

}  // namespace

OPTCHECK_CLAIM("smooth.gradient-gap",
               {.title = "The Bregman divergence bounds the change of gradient",
                .statement = R"($\|\nabla f(x) - \nabla f(y)\|^2 \le 2 L \, D_f(x, y)$.)",
                .hypotheses = "$f$ is convex and $L$-smooth."}) {
  const Space<T> space = any_space(given);
  gradient_gap(given, check, space, smooth_function(given, space));
}

OPTCHECK_CLAIM("needs.convex-f",
               {.title = "That bound needs a convex f",
                .statement = R"($\|\nabla f(x) - \nabla f(y)\|^2 \le 2 L \, D_f(x, y)$.)",
                .hypotheses = "$f$ is $L$-smooth, and not convex.",
                .expected = Verdict::refuted,
                .related = "smooth.gradient-gap"}) {
  const Space<T> space = any_space(given);
  gradient_gap(given, check, space, nonconvex_function(given, space));
}

}  // namespace optcheck::theorems
