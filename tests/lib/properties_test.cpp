// What the library promises of all its functions, sets and methods. The lectures' own claims are in
// theorems/.
#include <optcheck/testing.hpp>

namespace optcheck::tests {

using testing::at_most;
using testing::equal;
using testing::Scalar;
namespace gen = testing::gen;
namespace run = properties::run;

TEST_CASE("every smooth function lies between its two parabolas") {
  rc::prop("at any two points", [] {
    const int n = *gen::dimension();
    const auto f = *gen::smooth_function(n);
    const auto x = *gen::point(n);
    const auto y = *gen::point(n);
    RC_ASSERT(at_most(f.mu / 2 * squared_distance(x, y), f.bregman(x, y)));
    RC_ASSERT(at_most(f.bregman(x, y), f.L / 2 * squared_distance(x, y)));
  });
}

TEST_CASE("a subdifferential is whole at every kink") {
  rc::prop("the subgradient that leans along d is one, and no other leans further", [] {
    const int n = *gen::dimension();
    const auto kink = *gen::kinked_function(n);
    const auto d = *gen::point(n);
    const auto other = *gen::point(n);
    const auto g = kink.f.extreme(kink.x, d);
    RC_ASSERT(at_most(kink.f(kink.x) + dot(g, other), kink.f(kink.x + other)));
    RC_ASSERT(at_most(dot(kink.f.extreme(kink.x, other), d), dot(g, d)));
    RC_ASSERT(at_most(norm(g), kink.f.G));
  });
}

TEST_CASE("every prox is the minimiser that it is defined as") {
  rc::prop("no point of the domain does better", [] {
    const int n = *gen::dimension();
    const auto r = *gen::regulariser(n);
    const auto alpha = *gen::positive();
    const auto v = *gen::point(n);
    const auto p = r.prox(v, alpha);
    const auto u = r.prox(*gen::point(n));
    RC_ASSERT(at_most(r(p) + dot(v - p, u - p) / alpha, r(u)));
  });
}

TEST_CASE("every set knows its own points") {
  rc::prop("a projection is in the set, at an obtuse angle to the rest of it", [] {
    const int n = *gen::dimension();
    const auto C = *gen::closed_set(n);
    const auto v = *gen::point(n);
    const auto p = C.project(v);
    RC_ASSERT(C.oracle->contains(p.value()));
    RC_ASSERT(at_most(C.distance_outside(p), 0));
    RC_ASSERT(equal(C.project(p), p));
    RC_ASSERT(at_most(dot(v - p, C.project(*gen::point(n)) - p), 0));
  });
  rc::prop("the linear oracle finds the lowest point, within a diameter of any other", [] {
    const int n = *gen::dimension();
    const auto C = *gen::compact_set(n);
    const auto g = *gen::point(n);
    const auto s = C.minimise_linear(g);
    const auto u = C.project(*gen::point(n));
    RC_ASSERT(at_most(C.distance_outside(s), 0));
    RC_ASSERT(at_most(dot(g, s), dot(g, u)));
    RC_ASSERT(at_most(norm(s - u), C.D));
  });
}

TEST_CASE("a matrix of any shape and rank is its decomposition") {
  rc::prop("with orthonormal factors, and singular values that decrease", [] {
    const int rows = *gen::dimension();
    const int columns = *gen::dimension();
    const Matrix<double> A = (*gen::point(rows * columns)).value().reshaped(rows, columns);
    const auto [U, sigma, V] = optcheck::detail::svd(A, true);
    const Matrix<double> product = U * sigma.asDiagonal() * V.transpose();
    RC_ASSERT((product - A).norm() <= 1e-13 * A.norm());
    RC_ASSERT(Matrix<double>(U.transpose() * U).isIdentity(1e-13));
    RC_ASSERT(Matrix<double>(V.transpose() * V).isIdentity(1e-13));
    RC_ASSERT(std::is_sorted(sigma.begin(), sigma.end(), std::greater<>()));
    RC_ASSERT((optcheck::detail::svd(A, false).sigma - sigma).norm() == 0);
  });
}

TEST_CASE("solve gives what the iterates do") {
  rc::prop("the last of proximal gradient, within its bound", [] {
    const auto p = *gen::composite_problem();
    const Scalar alpha = *gen::up_to_one() / p.L;
    const int K = *rc::gen::inRange(1, 30);
    const auto x = run::proximal_gradient(p, alpha, K);
    const auto summary =
        solve(proximal_gradient(p.f.oracle, p.r.oracle, p.x0.value(), alpha.value()),
              {.max_iterations = K});
    RC_ASSERT(equal(testing::Vec::of(summary.x), x[K]));
    RC_ASSERT(at_most(p.gap(x[K]), square(p.R) / (2 * alpha * K)));
  });
  rc::prop("a point of the set, for Frank–Wolfe", [] {
    const auto p = *gen::constrained_problem();
    const int K = *rc::gen::inRange(1, 30);
    const auto x = run::frank_wolfe(p, K);
    const auto summary =
        solve(frank_wolfe(p.f.oracle, p.C.oracle, p.x0.value()), {.max_iterations = K});
    RC_ASSERT(equal(testing::Vec::of(summary.x), x[K]));
    RC_ASSERT(at_most(p.C.distance_outside(x[K]), 0));
  });
  rc::prop("the best of the subgradient method, which need not be its last", [] {
    const auto p = *gen::nonsmooth_problem();
    const auto rule = steps::constant((*gen::positive() * p.space.length / p.space.slope).value());
    const int K = *rc::gen::inRange(1, 30);
    const auto value = [&](const Vector<double>& x) { return p.f.oracle->value(x); };
    const auto summary = solve(subgradient_method(p.oracle, p.x0.value(), rule),
                               {.max_iterations = K, .objective = value});
    for (const auto& x : run::subgradient(p, rule, K))
      RC_ASSERT(at_most(p.f(testing::Vec::of(summary.x)), p.f(x)));
  });
}

}  // namespace optcheck::tests
