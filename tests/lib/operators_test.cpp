#include "tests/lib/support.hpp"

namespace optcheck::tests {

TEST_CASE("prox operators give the values worked out by hand") {
  check_near(L1Norm(1.0).prox(vec({1.5, -0.5, -2}), 0.5), vec({1, 0, -1.5}));
  check_near(L2Norm(2.0).prox(vec({3, 4}), 0.5), vec({2.4, 3.2}));
  check_near(SquaredL2Norm(2.0).prox(vec({3}), 0.25), vec({2}));
  check_near(ElasticNet(1.0, 2).prox(vec({3.5, 0.25}), 0.5), vec({1.5, 0}));
  check_near(GroupL2Norm(1.0, {{2, 0}, {1}}).prox(vec({3, 0.5, 4}), 1), vec({2.4, 0, 3.2}));
  check_near(MaxEntry(1.0).prox(vec({2, 1.5, 0}), 1), vec({1.25, 1.25, 0}));
  check_near(NuclearNorm(1.0, 2, 2).prox(vec({2, 1, 1, 2}), 1), vec({1, 1, 1, 1}));
  check_near(NuclearNorm(1.0, 1, 2).prox(vec({3, 4}), 1), vec({2.4, 3.2}));
  check_near(BlockSum<double>({{L1Norm(1.0), 1}, {Zero<double>(), 1}}).prox(vec({2, 2}), 1),
             vec({1, 2}));
}

TEST_CASE("a zero vector or a zero weight gives no 0/0") {
  const Vec zero = Vec::Zero(2);
  for (const double lambda : {0.0, 1.0}) {
    CHECK(L2Norm(lambda).prox(zero, 1) == zero);
    CHECK(GroupL2Norm(lambda, {{0, 1}}).prox(zero, 1) == zero);
    CHECK(NuclearNorm(lambda, 2, 1).prox(zero, 1) == zero);
    CHECK(L2Ball(lambda).project(zero) == zero);
    CHECK(L2Ball(lambda).contains(L2Ball(lambda).minimise_linear(zero)));
  }
  CHECK(MaxEntry(0.0).prox(vec({1, 2}), 1) == vec({1, 2}));
  CHECK(L1Ball(0.0).project(vec({1, -2})) == zero);
}

TEST_CASE("projections leave inner points alone and handle ties") {
  CHECK(L1Ball(1.0).project(vec({0.2, 0.1})) == vec({0.2, 0.1}));
  CHECK(L2Ball(2.0).project(vec({0.5, 0})) == vec({0.5, 0}));
  check_near(Simplex(3, 1.0).project(vec({0.5, 0, 0})), vec({2.0 / 3, 1.0 / 6, 1.0 / 6}));
  check_near(L1Ball(1.0).project(vec({5, -5, 1})), vec({0.5, -0.5, 0}));
  check_near(Simplex(2, 1.0).project(vec({1e18, 1e18})), vec({0.5, 0.5}));
  CHECK(Simplex(3, 2.0).minimise_linear(vec({1, 0, 0})) == vec({0, 2, 0}));
  CHECK(L1Ball(2.0).minimise_linear(vec({-3, 3})) == vec({2, 0}));
}

TEST_CASE("sets know their diameter and their members") {
  CHECK(Box(vec({0, 1}), vec({3, 5})).diameter() == 5);
  CHECK(Box(vec({0}), vec({inf})).diameter() == inf);
  CHECK(L1Ball(3.0).diameter() == 6);
  CHECK(L2Ball(3.0).diameter() == 6);
  CHECK(Simplex(4, 3.0).diameter() == Approx(std::sqrt(18)));
  CHECK(Simplex(1, 3.0).diameter() == 0);

  const Indicator disc(L2Ball(1e-9));
  CHECK(disc.value(disc.prox(vec({1, 7}), 1)) == 0);
  CHECK(disc.value(vec({1.000001e-9, 0})) == inf);
  CHECK_FALSE(Box(vec({0}), vec({inf})).contains(vec({-1e-300})));
  CHECK(Box(vec({-inf, 0}), vec({-1, inf})).minimise_linear(vec({0, 1})) == vec({-1, 0}));
}

TEST_CASE("a bad argument is named, with its value and the rule") {
  const Mat A{{1, 0}, {0, 1}};
  const Vec x = vec({1, 2});
  CHECK_THROWS_WITH(L1Norm(-2.0), "L1Norm: lambda = -2, but it must be finite and at least 0");
  CHECK_THROWS_WITH(L1Norm(1.0).prox(x, 0),
                    "L1Norm: alpha = 0, but it must be finite and positive");
  CHECK_THROWS_WITH(L2Norm(1.0).prox(vec({1, not_a_number}), 1),
                    "L2Norm: v[1] = nan, but it must be finite");
  CHECK_THROWS_WITH(LeastSquares(A, vec({1})), "LeastSquares: b.size() = 1, but it must be 2");
  CHECK_THROWS_WITH(Huber(Mat{{1, inf}}, vec({1}), 1),
                    "Huber: A(0, 1) = inf, but it must be finite");
  CHECK_THROWS_WITH(Quadratic(A, x).gradient(vec({1})), mentions("x.size() = 1"));
  CHECK_THROWS_WITH(Quadratic(Mat{{1, 2}}, x), mentions("A.rows() = 1"));
  CHECK_THROWS_WITH(Logistic(A, vec({1, 0})), mentions("labels[1] = 0, but it must be 1 or -1"));
  CHECK_THROWS_WITH(Softmax(A, {0, 2}, 2), mentions("labels[1] = 2"));
  CHECK_THROWS_WITH(MaskedSquares(A, Mask::Ones(1, 2)), mentions("observed = 1 x 2"));
  CHECK_THROWS_WITH(Norm(0.5), mentions("p = 0.5"));
  CHECK_THROWS_WITH(GroupL2Norm(1.0, {{0}, {0}}), mentions("occur once"));
  CHECK_THROWS_WITH(Box(x, vec({1, 1})), mentions("hi[1] = 1"));
  CHECK_THROWS_WITH(Box(vec({0}), vec({inf})).minimise_linear(vec({-1})), mentions("unbounded"));
  CHECK_THROWS_WITH(Simplex(2, 1.0).project(Vec()), mentions("v.size() = 0"));
  CHECK_THROWS_WITH(EntropyMap<double>().step(vec({-1, 2}), x, 1), mentions("x[0] = -1"));
  CHECK_THROWS_WITH(Sum<double>({MaxAffine(A, x), MaxAffine(Mat{{1}}, vec({0}))}),
                    mentions("dimension of a part = 1"));
}

}  // namespace optcheck::tests
