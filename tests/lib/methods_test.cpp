#include "tests/lib/support.hpp"

namespace optcheck::tests {

namespace {

/// x²/2.
Quadratic<double> parabola() { return {Mat{{1}}, vec({0})}; }

Vec first_coordinates(int last, Iterates<double> method) {
  Vec values(last + 1);
  for (const auto& [k, x] : up_to(last, std::move(method))) values[k] = x[0];
  return values;
}

}  // namespace

TEST_CASE("methods take the steps worked out by hand") {
  const Zero<double> r;
  const Vec one = vec({1});
  check_near(first_coordinates(2, proximal_gradient(parabola(), L1Norm(0.25), one, 0.5)),
             vec({1, 0.375, 0.0625}));
  check_near(first_coordinates(4, fista(parabola(), r, one, 2)),
             vec({1, 0.5, 0.25, 0.0897808, 0.0101194}), 1e-7);
  check_near(first_coordinates(3, fista_simple(parabola(), r, one, 2)),
             vec({1, 0.5, 0.25, 0.09375}));
  check_near(first_coordinates(2, fista_strong(parabola(), r, one, 4, 1)), vec({1, 0.75, 0.5}));
  check_near(first_coordinates(3, frank_wolfe(parabola(), L1Ball(1.0), one)),
             vec({1, -1, 1.0 / 3, -1.0 / 3}));
  check_near(
      first_coordinates(1, mirror_descent(Quadratic(Mat(Mat::Zero(2, 2)), vec({std::log(3), 0})),
                                          EntropyMap<double>(), vec({0.5, 0.5}), 1)),
      vec({0.5, 0.25}));
  check_near(first_coordinates(2, subgradient_method(Norm(1.0), vec({3}), steps::constant(2.0),
                                                     Box(vec({0.5}), vec({9})))),
             vec({3, 1, 0.5}));
}

TEST_CASE("step rules follow their formulas") {
  const Vec g = vec({3, 4});
  CHECK(steps::optimal_constant(6.0, 2, 9)(5, g) == 1);
  CHECK(steps::constant_length(10.0)(5, g) == 2);
  CHECK(steps::square_summable(8.0, 0.75)(15, g) == 1);
  CHECK(steps::diminishing(6.0, 3)(3, g) == 1);
  CHECK(steps::strongly_convex(0.5)(3, g) == 1);
  // A zero subgradient ends the run, and is never divided by.
  CHECK(first_coordinates(2, subgradient_method(Norm(1.0), vec({1}),
                                                steps::constant_length(1.0))) == vec({1, 0, 0}));
}

TEST_CASE("solve says why it stopped") {
  const auto f = parabola();
  const auto halving = [&] { return proximal_gradient(f, Zero<double>(), vec({1}), 0.5); };
  const auto value = [&](const Vec& x) { return f.value(x); };
  const auto stops = [](const Summary<double>& summary, StopReason reason, int iterations) {
    return summary.reason == reason && summary.iterations == iterations;
  };
  CHECK(stops(solve(halving(), {.max_iterations = 0}), StopReason::iteration_limit, 0));
  CHECK(stops(solve(halving(), {.step_tolerance = 0.125}), StopReason::small_step, 3));
  CHECK(
      stops(solve(halving(), {.objective = value, .target = 0.04}), StopReason::target_reached, 2));
  CHECK(stops(solve(halving(), {.stop_when = [](const auto& it) { return it.k == 5; }}),
              StopReason::requested, 5));

  const auto blown_up = solve(fista(f, Zero<double>(), vec({1}), 1e-9));
  CHECK(blown_up.reason == StopReason::diverged);
  CHECK(blown_up.x.allFinite());
  CHECK_THAT(std::string(describe(blown_up.reason)), mentions("not finite"));
}

TEST_CASE("solve keeps the best iterate when it has the objective") {
  const Norm f(1.0);
  const auto summary =
      solve(subgradient_method(f, vec({1}), steps::constant(0.75)),
            {.max_iterations = 2, .objective = [&](const Vec& x) { return f.value(x); }});
  CHECK(summary.x == vec({0.25}));
  CHECK(summary.value == 0.25);
}

TEST_CASE("solve never answers with a start that is outside the constraints") {
  const auto f = parabola();
  const Box set(vec({1}), vec({2}));
  const Indicator r(set);
  const Vec outside = vec({0});  // It is lower than any point of the set.
  const auto methods = [&](const Vec& x0) {
    return std::vector{frank_wolfe(f, set, x0),
                       subgradient_method(Norm(1.0), x0, steps::constant(0.5), set),
                       proximal_gradient(f, r, x0, 0.5), fista(f, r, x0, 2),
                       mirror_descent(f, EuclideanMap<double>(set), x0, 0.5)};
  };
  const auto value = [&](const Vec& x) { return f.value(x); };
  for (const Iterates<double>& method : methods(outside)) {
    CHECK(solve(method, {.max_iterations = 9, .objective = value}).x == vec({1}));
    CHECK(set.contains(solve(method, {.objective = value, .target = 9}).x));
    CHECK(set.contains(solve(method, {.stop_when = [](const auto& /*it*/) { return true; }}).x));
    CHECK_THROWS_WITH(solve(method, {.max_iterations = 0}), mentions("constraints"));
  }
  for (const Iterates<double>& method : methods(vec({1.5})))
    CHECK(solve(method, {.max_iterations = 0}).x == vec({1.5}));
  // Without a step of 1, Frank–Wolfe only tends to the set.
  CHECK_THROWS_WITH(
      solve(frank_wolfe(f, set, outside, [](int) { return 0.5; }), {.max_iterations = 9}),
      mentions("constraints"));
}

TEST_CASE("a method refuses a bad start or step before it runs") {
  const Zero<double> r;
  const Vec one = vec({1});
  CHECK_THROWS_WITH(proximal_gradient(parabola(), r, one, -1), mentions("alpha = -1"));
  CHECK_THROWS_WITH(fista(parabola(), r, vec({1, 2}), 1), mentions("x0.size() = 2"));
  CHECK_THROWS_WITH(fista(parabola(), r, vec({not_a_number}), 1), mentions("x0[0] = nan"));
  CHECK_THROWS_WITH(fista_strong(parabola(), r, one, 1, 2), mentions("mu = 2"));
  CHECK_THROWS_WITH(steps::square_summable(1.0, 0.5), mentions("p = 0.5"));
  CHECK_THROWS_WITH(solve(fista(parabola(), r, one, 1), {.target = 0}), mentions("objective"));
  CHECK_THROWS_WITH(solve(frank_wolfe(parabola(), L1Ball(1.0), one, [](int) { return 2.0; })),
                    mentions("step = 2"));
}

}  // namespace optcheck::tests
