#include <optcheck/testing.hpp>

#include "tests/catch.hpp"

// It needs what the headers above include.
#include <rapidcheck/detail/TestListenerAdapter.h>

namespace optcheck::testing {

namespace {

/// The values, as they are printed, of the smallest case on which a false property fails.
std::string shrunk_case_of(const auto& property) {
  rc::detail::TestListenerAdapter silent;
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess = 500;
  const auto result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters, silent);
  REQUIRE(result.template is<rc::detail::FailureResult>());
  std::string values;
  for (const auto& [type, value] : result.template get<rc::detail::FailureResult>().counterExample)
    values += value + '\n';
  return values;
}

}  // namespace

TEST_CASE("a comparison allows for rounding and for nothing else") {
  const Scalar tenth = Scalar(1) / 10;
  CHECK(equal(tenth + tenth + tenth, Scalar(3) / 10));
  CHECK(equal((tenth + 1000000) - 1000000, tenth));
  CHECK_FALSE(equal(tenth, tenth * (1 + Scalar::exactly(1e-12))));
  CHECK_FALSE(at_most(Scalar::exactly(2e-100), Scalar::exactly(1e-100)));
  CHECK_FALSE(equal(Vec::from({1, 2}), Vec::from({1, 3})));
  CHECK(at_most(3, 2).text == "3 ≤ 2 is false, by 1");
  for (const double odd : {std::numeric_limits<double>::quiet_NaN(), infinity<double>()}) {
    CHECK_FALSE(at_most(Scalar::of(odd), 1));
    CHECK_FALSE(equal(Scalar::of(odd), 1));
    CHECK_FALSE(equal(Vec::of(Vector<double>{{0, odd}}), Vec::zero(2)));
  }
  CHECK_FALSE(at_most(1, Scalar::of(std::numeric_limits<double>::quiet_NaN())));
}

TEST_CASE("a generated problem has the optimum that it says") {
  rc::prop("composite", [] {
    const auto p = *gen::composite_problem();
    RC_ASSERT(equal(p.step(p.x_star, 1 / p.L), p.x_star));
    RC_ASSERT(at_most(0, p.gap(p.r.prox(p.space.length * *gen::point(p.space.n)))));
  });
  rc::prop("constrained", [] {
    const auto p = *gen::constrained_problem();
    const Vec g = p.f.gradient(p.x_star);
    RC_ASSERT(at_most(p.C.distance_outside(p.x_star), 0));
    RC_ASSERT(equal(dot(g, p.x_star), dot(g, p.C.minimise_linear(g))));
  });
  rc::prop("non-smooth", [] {
    const auto p = *gen::nonsmooth_problem();
    RC_ASSERT(equal(p.gap(p.x_star), 0));
    RC_ASSERT(at_most(0, p.gap(p.x_star + p.space.length * *gen::point(p.space.n))));
  });
}

TEST_CASE("generated values shrink to what can be checked by hand") {
  CHECK(shrunk_case_of([] { RC_ASSERT(at_most((*gen::point(3))[1], 0)); }) ==
        "point = [0, 1, 0]\n");

  const std::string problem = shrunk_case_of([] {
    const auto p = *gen::composite_problem();
    RC_ASSERT(at_most(p.gap(p.step(p.x0, 3 / p.L)), p.gap(p.x0)));
  });
  INFO(problem);
  CHECK_THAT(problem, tests::mentions("L = 1,"));
  CHECK(problem.find('.') == std::string::npos);
  CHECK(problem.size() < 300);
}

TEST_CASE("a recipe's assumption holds of every value, shrunk or not") {
  const auto large = gen::drawn([](gen::Given& given) {
    const Scalar x = given.let("x", given.real("x"));
    given.assume(x > 1);
    return x;
  });
  CHECK(shrunk_case_of([&] { RC_ASSERT(at_most(*large, 1)); }) == "x = 2\n");
}

}  // namespace optcheck::testing
