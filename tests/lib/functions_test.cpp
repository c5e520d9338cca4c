#include "tests/lib/support.hpp"

namespace optcheck::tests {

TEST_CASE("smooth functions take the values that their formulas give") {
  const Mat A{{1, 2}, {0, -1}};
  const Vec x = vec({1, 1});  // Ax = (3, −1)
  CHECK(Quadratic(A, vec({1, 0})).value(x) == 2);
  check_near(Quadratic(A, vec({1, 0})).gradient(x), vec({3, 0}));
  CHECK(LeastSquares(A, vec({1, 1})).value(x) == 2);
  CHECK(Huber(A, vec({0, -0.5}), 1).value(x) == 2.5 + 0.125);
  CHECK(Logistic(A, vec({1, 1})).value(x) ==
        Approx((std::log(1 + std::exp(-3)) + std::log(1 + std::exp(1))) / 2));
  CHECK(LogSumExp(A, vec({-3, 1})).value(x) == Approx(std::log(2)));
  CHECK(Softmax(Mat{{2}}, {1}, 2).value(vec({1, 0})) == Approx(std::log(1 + std::exp(2))));
}

TEST_CASE("smoothness constants are those of the design matrix") {
  const Mat A{{3, 0}, {0, 1}, {4, 0}};  // ‖A‖ = 5
  CHECK(LeastSquares(A, Vec::Zero(3)).smoothness() == Approx(25.0 / 3));
  CHECK(LeastSquares(Mat(A.transpose()), Vec::Zero(2)).smoothness() == Approx(25.0 / 2));
  CHECK(Logistic(A, Vec::Ones(3)).smoothness() == Approx(25.0 / 12));
  CHECK(Softmax(A, {0, 1, 0}, 2).smoothness() == Approx(25.0 / 6));
  CHECK(Huber(A, Vec::Zero(3), 1).smoothness() == Approx(25));
  CHECK(LogSumExp(A, Vec::Zero(3)).smoothness() == Approx(12.5));
  CHECK(Quadratic(Mat{{2, 1}, {1, 2}}, Vec::Zero(2)).smoothness() == Approx(3));
}

TEST_CASE("exponentials do not overflow") {
  const Logistic logistic(Mat{{1}, {1}}, vec({1, -1}));
  CHECK(logistic.value(vec({1e6})) == 5e5);
  check_near(logistic.gradient(vec({-1e6})), vec({-0.5}));
  CHECK(Logistic(Mat{{1}}, vec({1})).value(vec({100})) / std::exp(-100) == Approx(1));

  const Softmax softmax(Mat{{1}}, {0}, 2);
  CHECK(softmax.value(vec({-1e6, 1e6})) == 2e6);
  check_near(softmax.gradient(vec({-1e6, 1e6})), vec({-1, 1}));
  CHECK(LogSumExp(Mat{{1}, {-1}}, vec({0, 0})).value(vec({1e6})) == 1e6);

  const EntropyMap<double> entropy;
  check_near(entropy.step(vec({0.5, 0.5}), vec({-1000, 0}), 1), vec({1, 0}));
  check_near(entropy.step(vec({0, 0.5, 0.5}), vec({-1e6, 1e6, 1e6}), 1), vec({0, 0.5, 0.5}));
}

TEST_CASE("unobserved entries are never read") {
  Mask observed(1, 2);
  observed << true, false;
  const MaskedSquares f(Mat{{1, not_a_number}}, observed);
  CHECK(f.value(vec({3, 7})) == 2);
  check_near(f.gradient(vec({3, 7})), vec({2, 0}));
}

TEST_CASE("a subdifferential is whole at a kink") {
  const Vec zero = Vec::Zero(2);
  const Vec d = vec({3, -4});
  CHECK(Norm(1.0).directional_derivative(zero, d) == 7);
  CHECK(Norm(2.0).directional_derivative(zero, d) == Approx(5));
  CHECK(Norm(3.0).directional_derivative(zero, d) == Approx(std::cbrt(91)));
  CHECK(Norm(inf).directional_derivative(zero, d) == 4);
  CHECK(Norm(inf).directional_derivative(vec({1, -1}), d) == 4);
  for (const double p : {1.0, 2.0, 3.0, inf}) CHECK(Norm(p).subgradient(zero) == zero);

  const MaxAffine top(Mat{{1, 0}, {0, 1}}, zero);
  CHECK(top.subgradient(zero) == vec({1, 0}));
  CHECK(top.extreme_subgradient(zero, vec({0, 1})) == vec({0, 1}));

  const Sum<double> f({Scaled(2.0, Norm(1.0)), AffineComposition(top, Mat{{0, 1}, {1, 0}}, zero)});
  CHECK(f.directional_derivative(zero, d) == 14 + 3);
  CHECK(Maximum<double>({top, Norm(1.0)}).directional_derivative(zero, d) == 7);
}

TEST_CASE("norms survive extreme scales") {
  for (const double scale : {1e-200, 1e200}) {
    const Vec x = scale * vec({3, 4});
    CHECK(Norm(2.0).value(x) / scale == Approx(5));
    CHECK(Norm(3.0).value(x) / scale == Approx(std::cbrt(91)));
    check_near(L2Ball(1.0).minimise_linear(x), vec({-0.6, -0.8}));
  }
}

TEST_CASE("the entropy takes 0 ln 0 as 0") {
  const EntropyMap<double> entropy;
  CHECK(entropy.value(vec({1, 0})) == 0);
  CHECK(entropy.divergence(vec({1, 0}), vec({0.5, 0.5})) == Approx(std::log(2)));
  CHECK(entropy.divergence(vec({1, 0}), vec({1, 0})) == 0);
  CHECK(entropy.divergence(vec({0.5, 0.5}), vec({1, 0})) == inf);
  CHECK(entropy.divergence(vec({1, 0}), vec({1e-320, 1})) == Approx(320 * std::log(10)));
}

}  // namespace optcheck::tests
