#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

namespace {

/// −weight·ln(x₁ − edge), and +∞ from the edge on.
template <class T>
class Barrier final : public ConvexFunction<T> {
 public:
  Barrier(int n, T edge, T weight)
      : ConvexFunction<T>("Barrier", n), edge_(std::move(edge)), weight_(std::move(weight)) {}

 private:
  T value_at(const Vector<T>& x) const override {
    using std::log;
    return x[0] > edge_ ? T(-weight_ * log(x[0] - edge_)) : infinity<T>();
  }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& /*d*/) const override {
    return Vector<T>::Unit(x.size(), 0) * T(-weight_ / (x[0] - edge_));
  }

  T edge_;
  T weight_;
};

/// f plus a barrier. It has no Lipschitz constant, and its G is that from depth/2 inward.
template <class T>
Convex<T> with_barrier(const Convex<T>& f, const Space<T>& space, const Number<T>& edge,
                       const Number<T>& depth) {
  f.given().describe([&] {
    return "and then f gains the term −" + text(space.slope * depth) + "·ln(x₁ − " + text(edge) +
           ")";
  });
  const Size<T> slope = 2 * space.slope.magnitude();
  const TermSizes<T> sizes{32 * slope * depth.magnitude(), slope, 2 * slope / depth.magnitude(),
                           edge.rounding_scale()};
  return sum<T>({f,
                 {f.given(), Barrier<T>(space.n, edge.value(), (space.slope * depth).value()),
                  sizes, 2 * space.slope}});
}

}  // namespace

OPTCHECK_MORE_CASES("subdiff.inequality") {
  const auto [space, x, f] = any_kink(given);
  const Vec g = f.subgradient(given, "g", x);
  const Vec y = point_near(given, space, "y", x);
  check.finite(g);
  check.at_least(f(y) - f(x), dot(g, y - x));
}

OPTCHECK_CLAIM(
    "subdiff.abs",
    {.title = "The subdifferential of the absolute value",
     .statement =
         R"($g \in \partial |x|$ if and only if $g = \operatorname{sign} x$ for $x \ne 0$, or $|g| \le 1$ for $x = 0$.)",
     .hypotheses = R"($x, g \in \mathbb{R}$.)",
     .kind = Kind::iff}) {
  const Convex<T> f = norm_function(given, 1, 1);
  const Scalar length = given.unit("length");
  const Vec x = given.let("x", length * given.vector("x", 1));
  const bool use_sign = given.choice("g is", {"any", "the sign"}) == "the sign";
  const Vec g = given.let("g", use_sign ? Vec::from({sign(x[0])}) : given.vector("g", 1));
  const Vec right = Vec::ones(1);
  const auto slack = [&](const Vec& y) { return f(y) - f(x) - dot(g, y - x); };

  check.equal(f.support(x, right), f.derivative(x, right));
  check.equal(f.support(x, -right), f.derivative(x, -right));
  if (x[0] == 0 ? abs(g[0]) <= 1 : g[0] == sign(x[0])) {
    check.side("in the set");
    check.at_least(slack(given.let("y", length * given.vector("y", 1))), 0);
  } else {
    check.side("outside the set");
    const Vec offset = (x[0] == 0 ? length : abs(x[0])) * right;
    check.below(min(slack(x + offset), slack(x - offset)), 0);
  }
}

OPTCHECK_CLAIM(
    "subdiff.convex-compact",
    {.title = "The subdifferential is non-empty, convex and compact",
     .statement =
         R"($\partial f(x)$ is non-empty, bounded, closed, convex, and contains its extreme points.)",
     .hypotheses = "$f$ is convex, and $x$ is inside its domain."}) {
  auto [space, x, f] = any_kink(given);
  const Vec d = given.let("d", given.vector("d", space.n));
  Vec y = point_near(given, space, "y", x);
  if (given.choice("dom f", {"everything", "a half-space"}) == "a half-space") {
    const Scalar depth =
        given.let("x's distance from the edge", given.scale("depth", -8, 2) * space.length);
    f = with_barrier(f, space, x[0] - depth, depth);
    if (!clearly_less(x[0] - depth / 2, y[0])) y.set(0, x[0] - depth / 2);
  }
  const Vec g = f.subgradient(given, "g", x);
  const Vec extreme = f.extreme(x, d);

  check.part("non-empty");
  check.at_least(f(y) - f(x), dot(g, y - x));
  check.part("bounded");
  check.at_most(norm(g), f.G);
  check.at_most(norm(extreme), f.G);
  check.part("convex");
  check.at_least(f(y) - f(x), dot(between(g, extreme, given.fraction("t")), y - x));
  check.part("contains its extreme points");
  check.at_least(f(y) - f(x), dot(extreme, y - x));
  check.equal(dot(extreme, d), f.derivative(x, d));

  // Subgradients at x + t(y − x) are within 2Gt‖y − x‖ of being ones at x, so their limits are.
  check.part("closed");
  const Scalar t = given.scale("nearness", -30, 0);
  const Vec near = between(x, y, t);
  check.at_most(dot(f.extreme(near, d), y - x) - (f(y) - f(x)), 2 * f.G * norm(near - x));
}

OPTCHECK_MORE_CASES("subdiff.differentiable") {
  const Space<T> space = any_space(given);
  const Smooth<T> f = smooth_function(given, space);
  const Vec x = space.point(given, "x");
  const Vec error = space.slope * given.vector("g - gradient", space.n);
  const Vec g = given.let("g", f.gradient(x) + error);
  if (error.nonzeros() == 0) {
    check.side("the gradient");
    const Vec y = point_near(given, space, "y", x);
    check.at_least(f(y) - f(x), dot(g, y - x));
  } else {
    check.side("another vector");
    const Vec y = given.let("y", x + error / f.L);
    check.below(f(y) - f(x), dot(g, y - x));
  }
}

OPTCHECK_MORE_CASES("subdiff.optimality") {
  const auto p = nonsmooth_problem(given);
  // 0 is in a convex compact set exactly when its support function is nowhere negative.
  if (clearly_less(0, p.gap(p.x0))) {
    check.side("not a minimiser");
    check.below(p.f.support(p.x0, p.x_star - p.x0), 0);
  } else {
    check.side("a minimiser");
    const Vec d = given.let("d", p.space.length * given.vector("d", p.space.n));
    check.at_least(p.f.support(p.x_star, d), 0);
    check.at_least(p.gap(p.x_star + d), 0);
  }
}

}  // namespace optcheck::theorems
