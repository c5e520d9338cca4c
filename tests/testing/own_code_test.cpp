#include <optcheck/testing.hpp>

#include "tests/catch.hpp"

namespace optcheck::testing {

namespace {

using Dense = Vector<double>;
using properties::Verdict;
using tests::mentions;

/// The heavy ball of theorems/beyond, with its momentum times `factor`.
auto heavy_ball_with(double factor) {
  return [factor](const SmoothFunction<double>& f, const Dense& x0, double L) {
    return Iterates<double>(
        x0, [&f, L, factor, previous = x0](int k, const Dense& x) mutable -> Dense {
          const Dense move = x - std::exchange(previous, x);
          return x - f.gradient(x) / (L * (k + 2)) + factor * k / (k + 2) * move;
        });
  };
}

Dense last_of_proximal_gradient(const SmoothFunction<double>& f, const Proximable<double>& r,
                                Dense x, double alpha, int iterations) {
  for (int k = 0; k < iterations; ++k) x = r.prox(x - alpha * f.gradient(x), alpha);
  return x;
}

Iterates<double> by_subgradients(const SubgradientOracle<double>& f, const Dense& x0,
                                 const StepRule<double>& rule) {
  return {x0, [&f, rule](int k, const Dense& x) -> Dense {
            const Dense g = f.subgradient(x);
            return x - rule(k, g) * g;
          }};
}

properties::Result result_with(const char* id, const char* call, const auto& method,
                               std::uint64_t seed = 1) {
  properties::Settings settings = detail::settings_for_code(false);
  settings.seed = seed;
  properties::detail::Routine routine = properties::detail::routine_of("", method);
  return examine(properties::detail::with_own_method(properties::Catalogue::registered().at(id),
                                                     call, routine),
                 settings);
}

}  // namespace

TEST_CASE("right code in double alone keeps the claims about its method") {
  check_claim("beyond.heavy-ball", "x = mine(f, x0, L)", heavy_ball_with(1));
  check_claim("pg.monotone", "x = mine(f, r, x0, alpha)", last_of_proximal_gradient);
  check_claim("subgradient.constant-step", "x = mine(f, x0, alpha)", by_subgradients);
  check_claim("fista.linear", "x = mine(f, r, x0, L, mu)", fista_strong<Dense>);
  check_claim("mirror.rate", "x = mine(f, psi, x0, gamma)", mirror_descent<Dense>);
  check_claim("app.lasso",
              [](properties::Implementation<double>& code) { code.fista = fista<Dense>; });
  check_claim("needs.true-l", "x = mine(f, r, x0, L)", fista<Dense>);
}

TEST_CASE("right code in double alone does not fail where its run overflows") {
  // With this seed, the steps 2/(μ(k + 1)) throw the iterates past 1e150 before they come back.
  CHECK(result_with("subgradient.strongly-convex", "x = mine(f, x0, alpha)", by_subgradients, 1002)
            .verdict == Verdict::holds);
}

TEST_CASE("wrong code is refuted at the line that it breaks") {
  const auto slow =
      result_with("beyond.heavy-ball", "x = mine(f, x0, L)", heavy_ball_with(1 - 1e-6));
  REQUIRE(slow.verdict == Verdict::refuted);
  CHECK(slow.counterexample->step->name == "the code follows the recurrence");
  CHECK_THAT(slow.counterexample->step->location, mentions("theorems/beyond/heavy_ball.thm:"));

  const auto slips_once = [](const SmoothFunction<double>& f, const Proximable<double>& r,
                             const Dense& x0, double alpha) {
    return Iterates<double>(x0, [&f, &r, alpha](int k, const Dense& x) {
      return last_of_proximal_gradient(f, r, x, k == 11 ? 0.9 * alpha : alpha, 1);
    });
  };
  CHECK(result_with("pg.monotone", "x = mine(f, r, x0, alpha)", slips_once).verdict ==
        Verdict::refuted);

  const auto one_step_short = [](const SmoothFunction<double>& f, const Proximable<double>& r,
                                 const Dense& x0, double alpha, int k) {
    return last_of_proximal_gradient(f, r, x0, alpha, k - 1);
  };
  CHECK(result_with("pg.sublinear", "x = mine(f, r, x0, alpha)", one_step_short).verdict ==
        Verdict::refuted);
}

TEST_CASE("code that gives no answer never passes") {
  const auto answering = [](const std::function<Dense(const Dense&)>& answer) {
    return result_with("pg.sublinear", "x = mine(x0)",
                       [=](const Dense& x0, int /*k*/) { return answer(x0); });
  };
  CHECK(answering([](const Dense& x) -> Dense { return x * NAN; }).verdict != Verdict::holds);
  CHECK(answering([](const Dense& x) -> Dense { return Dense::Zero(x.size() + 1); }).verdict !=
        Verdict::holds);
  CHECK_THAT(answering([](const Dense&) -> Dense { throw std::runtime_error("no luck"); }).reason,
             mentions("no luck"));
}

TEST_CASE("a check of code that cannot be made says why") {
  const auto method = fista<Dense>;
  CHECK_THROWS_WITH(check_claim("fista.rat", "x = mine(f, r, x0, L)", method),
                    mentions("did you mean 'fista.rate'"));
  CHECK_THROWS_WITH(check_claim("fista.rate", "x = mine(f, x0, L)", method),
                    mentions("it is written mine(f, r, point, number)"));
  CHECK_THROWS_WITH(check_claim("fista.rate", "x = mine(r, f, x0, L)", method),
                    mentions("'r' may have no gradient"));
  CHECK_THROWS_WITH(check_claim("fista.rate", "t = mine(f, r, x0, L)", method),
                    mentions("a recurrence of points"));
  CHECK_THROWS_WITH(check_claim("fista.rate", "x = mine(f, r, x0, L)\nassume L < 0", method),
                    mentions("one line"));
  CHECK_THROWS_WITH(check_claim("app.lasso", "x = mine(f, r, x0, L)", method),
                    mentions("written in C++"));
  CHECK_THROWS_WITH(
      check_claim("pg.sublinear",
                  [&](properties::Implementation<double>& code) { code.fista = method; }),
      mentions("uses none of the code"));
}

}  // namespace optcheck::testing
