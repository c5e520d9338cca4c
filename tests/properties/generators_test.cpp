#include "properties/arithmetic/svd.hpp"
#include "properties/interpolation/hull.hpp"
#include "tests/properties/support.hpp"

namespace optcheck::tests {

namespace {

/// From values of f and r alone: no gradient, prox or method has a say.
template <class T>
void constants_are_true(Given<T>& given, Check<T>& check, const CompositeProblem<T>& p) {
  const Point<T> z = p.r.point_near("z", p.x_star);
  check.exactly(p.phi_star.is_finite() && p.phi(p.x0).is_finite());
  check.at_least(p.gap(z), p.mu / 2 * squared_distance(z, p.x_star));
  check.equal(p.R, norm(p.x0 - p.x_star));

  const Point<T> y = p.space.point(given, "y");
  const Point<T> x = point_near(given, p.space, "x", y);
  const Number<T> bend = 4 * (p.f(x) + p.f(y) - 2 * p.f(between(x, y, 0.5)));
  check.at_most(bend, p.L * squared_distance(x, y));
  check.at_most(bend, p.f.L_in_l1 * square(l1_norm(x - y)));
  check.at_least(bend, p.mu * squared_distance(x, y));
}

template <class T>
void constants_are_true(Given<T>& given, Check<T>& check, const NonsmoothProblem<T>& p) {
  const Point<T> x = p.C ? p.C->point("x") : point_near(given, p.space, "x", p.x_star);
  const Point<T> y = point_near(given, p.space, "y", x);
  const Point<T> g = p.subgradient(x);
  check.equal(p.f(p.x_star), p.f_star);
  check.at_least(p.gap(x), p.mu / 2 * squared_distance(x, p.x_star));
  check.at_least(p.f(y) - p.f(x), dot(g, y - x) + p.mu / 2 * squared_distance(x, y));
  if (p.mu > 0) return;
  check.at_most(norm(g), p.G);
  check.at_most(abs(p.f(x) - p.f(y)), p.G * norm(x - y));
}

template <class Draw>
void require_true_constants(const Draw& draw) {
  require_verdict(
      examine_law([&](auto& given, auto& check) { constants_are_true(given, check, draw(given)); }),
      Verdict::holds);
}

/// How many of the default cases reach each corner that `visit` names.
template <class Visit>
std::map<std::string, int> corners_reached(const Visit& visit) {
  std::map<std::string, int> counts;
  const auto law = [&]<class T>(Given<T>& given, Check<T>& check) {
    if constexpr (std::is_same_v<T, double>) {
      visit(given,
            [&](const std::string& corner, bool reached) { counts[corner] += reached ? 1 : 0; });
    }
    check.at_most(0, 1);
  };
  examine_law(law, {.high_precision_cases = 0, .search_effort = 0});
  return counts;
}

void check_all_reached(const std::map<std::string, int>& counts, int least) {
  REQUIRE_FALSE(counts.empty());
  for (const auto& entry : counts) {
    INFO(entry.first);
    CHECK(entry.second >= least);
  }
}

}  // namespace

TEST_CASE("composite problems have the x*, L and mu that they state") {
  require_true_constants([](auto& given) { return composite_problem(given); });
  require_true_constants(
      [](auto& given) { return frank_wolfe_problem(given, given.horizon(1, 6)); });
}

TEST_CASE("the applications have the x*, L and mu that they state") {
  require_true_constants([](auto& given) { return lasso_problem(given); });
  require_true_constants([](auto& given) { return logistic_problem(given); });
  require_true_constants([](auto& given) { return softmax_problem(given); });
  require_true_constants([](auto& given) { return matrix_completion_problem(given); });
}

TEST_CASE("non-smooth problems have the x*, G and mu that they state") {
  require_true_constants([](auto& given) { return nonsmooth_problem(given, any_mu(given)); });
  require_true_constants([]<class T>(Given<T>& given) {
    return nonsmooth_mirror_problem(given, Mirror<T>::any(given));
  });
}

TEST_CASE("the function that resists a run is one convex Lipschitz function") {
  const auto law = []<class T>(Given<T>& given, Check<T>& check) {
    const auto K = given.horizon(1, 6);
    const auto p = problem_for_run(given, K);
    const Number<T> alpha = given.scale("step", -6, 2) * p.space.length / p.G;
    const auto x = run::subgradient(p, given.code().constant_step(alpha.value()), K);
    for (const Point<T>& from : x) {
      for (const Point<T>& to : x)
        check.at_least(p.f(to) - p.f(from), dot(p.subgradient(from), to - from));
      check.at_most(norm(p.subgradient(from)), p.G);
    }
    constants_are_true(given, check, p);
  };
  require_verdict(examine_law(law, {.pinned = {{{.name = "h", .option = "resisting"}}}}),
                  Verdict::holds);
}

TEST_CASE("the stated diameter of a set is true, and is attained") {
  for (const char* const kind : {"box", "l1 ball", "l2 ball", "simplex", "detour"}) {
    const auto law = [](auto& given, auto& check) {
      const auto C = frank_wolfe_problem(given, given.horizon(1, 3)).C;
      const auto x = C.point("x");
      check.at_most(C.distance_outside(x), 0);
      check.at_most(norm(x - C.point("y")), C.D);
      check.equal(C.project(x), x);
    };
    const Result result =
        examine_law(law, {.cases = 300, .pinned = {{{.name = "C", .option = kind}}}});
    INFO(kind);
    require_verdict(result, Verdict::holds);
    CHECK(result.tightness.value() > 0.999);
  }
}

TEST_CASE("the planted point of a non-convex problem is a local minimiser only") {
  const auto lower_within = [](double reach) {
    return examine_law([reach]<class T>(Given<T>& given, Check<T>& check) {
      const auto p = locally_minimised_problem(given);
      check.at_least(p.gap(between(p.x_star, p.x0, reach)), 0);
    });
  };
  require_verdict(lower_within(0x1p-40), Verdict::holds);
  require_verdict(lower_within(1), Verdict::refuted);
}

TEST_CASE("the nearest point of a hull is found to full precision") {
  const auto law = []<class T>(Given<T>& given, Check<T>& check) {
    const int n = given.dimension("n", 1, 4);
    const Matrix<T> points = given.matrix("points", n, given.dimension("m"));
    const Point<T> v = given.vector("v", n);
    const Point<T> nearest(properties::detail::Hull<T>(points).nearest(v.value()), 64);
    for (Index j = 0; j < points.cols(); ++j)
      check.at_most(dot(v - nearest, Point<T>::of(points.col(j)) - nearest), 0);
  };
  require_verdict(examine_law(law), Verdict::holds);
}

TEST_CASE("composite problems reach the corners that uniform sampling misses") {
  const auto counts = corners_reached([](Given<double>& given, const auto& count) {
    const auto p = composite_problem(given);
    const auto& x = p.x_star.value();
    const Vector<double> sigma =
        optcheck::detail::svd(p.f.hessian(p.x_star).value(), false).sigma / p.L.value();
    const double slope = norm(p.f.gradient(p.x_star)).value() / p.space.slope.value();
    const double step = 1e-6 * p.space.length.value();
    const Point<double> d = step * Point<double>::basis(p.space.n, 0);
    const double kink = (p.r(p.x_star + d) + p.r(p.x_star - d) - 2 * p.r(p.x_star)).value();
    count("n = 1", p.space.n == 1);
    count("n = 8", p.space.n == 8);
    count("rank deficient", sigma[0] > 0.1 && sigma[p.space.n - 1] < 1e-9);
    count("curvature L attained", sigma[0] > 1 - 1e-6);
    count("condition number over 1e8", p.mu > 0 && p.L > 1e8 * p.mu);
    count("mu = L", p.mu == p.L);
    count("length below 1e-6", p.space.length < 1e-6);
    count("length above 1e6", p.space.length > 1e6);
    count("L below 1e-6", p.L < 1e-6);
    count("L above 1e6", p.L > 1e6);
    count("x0 = x*", p.R == 0);
    count("a gradient at x*", slope > 1e-3);
    count("x* on a kink", std::isfinite(kink) && kink > 1e-3 * step * p.space.slope.value());
    count("x* on a boundary", std::isinf(kink));
    count("a tie", x.size() > 1 && x[0] != 0 && x[0] == x[1]);
  });
  check_all_reached(counts, 5);
}

TEST_CASE("non-smooth problems start on kinks, and are given subgradients that do not help") {
  const auto counts = corners_reached([](Given<double>& given, const auto& count) {
    const auto p = nonsmooth_problem(given);
    const Point<double> toward = p.x_star - p.x0;
    const Point<double> g = p.subgradient(p.x0);
    const Point<double> d = Point<double>::ones(p.space.n);
    const bool on_kink = clearly_less(0, p.f.support(p.x0, d) + p.f.support(p.x0, -d));
    count("x0 on a kink that is not optimal", on_kink && clearly_less(0, p.gap(p.x0)));
    count("a non-zero subgradient at x*", toward.nonzeros() == 0 && g.nonzeros() > 0);
    count("a zero subgradient at x*", toward.nonzeros() == 0 && g.nonzeros() == 0);
    count("a subgradient of norm G", !clearly_less(norm(g), p.G));
    count("an ascent direction", g.nonzeros() > 0 && clearly_less(0, p.f.support(p.x0, -g)));
  });
  check_all_reached(counts, 5);

  const auto kinks = corners_reached([](Given<double>& given, const auto& count) {
    const auto kink = any_kink(given);
    const Point<double> d = given.vector("d", kink.space.n);
    count("a true kink", clearly_less(0, kink.f.support(kink.x, d) + kink.f.support(kink.x, -d)));
  });
  check_all_reached(kinks, 200);
}

}  // namespace optcheck::tests
