#include "properties/bounds/bound.hpp"
#include "properties/bounds/evaluate.hpp"
#include "tests/properties/support.hpp"

namespace optcheck::tests {

namespace {

/// With k = 3 and mu = 1/2.
std::string value_of(const std::string& expression) {
  const WorkingPrecision precision(50);
  const auto parsed = properties::detail::parse_expression(expression, {"it", {"k", "mu"}});
  return text(properties::detail::evaluate<Real>(parsed, [](const std::string& name) {
    return name == "k" ? Number<Real>(3) : Number<Real>(0.5);
  }));
}

Result try_bound(const Bound& bound) {
  Settings settings = settings_for(bound);
  settings.search_effort = 1;
  return examine(claim_of(bound), settings);
}

}  // namespace

TEST_CASE("expressions follow the usual rules, however they are typed") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 - 2 - 3", "-4"},
      {"12/k/2", "2"},
      {"-k^2", "-9"},
      {"2^-k", "1/8"},
      {"2^3^2", "512"},
      {"(-2)^k", "-8"},
      {"1+2*k", "7"},
      {"2**k*2", "16"},
      {" k² − μ·4 ", "7"},
      {"√(k+1)×.5e1", "10"},
      {"sqrt(k + 1)", "2"},
      {"ln(exp(k)) + log(1)", "3"},
      {"abs(mu - 1)", "1/2"},
      {"min(k, 2, 7) + max(-1, mu)", "5/2"},
      {"1 - (1 - 1e-25)", "1e-25"},
      {"1e−2", "1/100"}};
  for (const auto& [expression, value] : cases) CHECK(value_of(expression) == value);
}

TEST_CASE("an error in an expression has a column, and says what may stand there") {
  CHECK_THROWS_WITH(value_of("μ·(k +"), mentions("column 7: expected a number"));
  CHECK_THROWS_WITH(value_of("2k"), mentions("column 2: expected the end or an operator") &&
                                        mentions("\n  2k\n   ^"));
  CHECK_THROWS_WITH(value_of("(k"), mentions("column 3: expected ')'"));
  CHECK_THROWS_WITH(value_of("sqrt k"), mentions("column 6: expected '('"));
  CHECK_THROWS_WITH(value_of("min(k)"), mentions("column 1: it is written min(a, b, …)"));
  CHECK_THROWS_WITH(value_of("1 + muu"),
                    mentions("column 5: there is no 'muu' here, only k, mu; did you mean 'mu'?"));
  CHECK_THROWS_WITH(value_of("1e999"), mentions("column 1: a number must be"));
  CHECK_THROWS_WITH(value_of("k \xFF"), mentions("column 3"));
  CHECK_THROWS_WITH(value_of(std::string(33, '(') + "1" + std::string(33, ')')),
                    mentions("limit of 32"));
  CHECK_THROWS_WITH(value_of(std::string(100'000, '-') + "1"), mentions("limit of 500"));
}

TEST_CASE("a bound that means nothing is an input error, and never a verdict") {
  const auto error_of = [](const Bound& bound) -> std::string {
    try {
      return "the verdict " + std::string(name(try_bound(bound).verdict));
    } catch (const InputError& error) {
      return error.what();
    }
  };
  CHECK_THAT(error_of({"fissta", "gap <= L"}), mentions("did you mean 'fista'"));
  CHECK_THAT(error_of({"fista", "gap <= G*R"}), mentions("no 'G'"));
  CHECK_THAT(error_of({"subgradient", "gap <= L*R^2"}), mentions("no 'L'"));
  CHECK_THAT(error_of({"frank-wolfe", "gap <= alpha"}), mentions("no 'alpha'"));
  CHECK_THAT(error_of({"fista", "gap <= L", "1/(L*(i+1))"}), mentions("no 'i'"));
  CHECK_THAT(error_of({"gradient", "gap < L"}), mentions("expected '<=', '>='"));
  CHECK_THAT(error_of({"gradient", "L <= 2*L"}), mentions("says nothing about the method"));
  CHECK_THAT(error_of({"gradient", "gap <= 0", "(5 - i)/L"}), mentions("is 0 at"));
  CHECK_THAT(error_of({"gradient", "gap <= gap0", "min(1/L, L - 1/2)"}),
             mentions("finite and positive"));
  CHECK_THAT(error_of({"frank-wolfe", "gap <= 0", "2"}), mentions("at most 1"));
  CHECK_THAT(error_of({"gradient", "gap <= sqrt(10 - k)"}), mentions("NaN at k = 11"));
  CHECK_THAT(error_of({"gradient", "gap <= L*R^2/(k-1)"}), mentions("∞ at"));
  CHECK_THAT(error_of({"gradient", "gap <= sqrt(-gap0)"}), mentions("NaN"));
  CHECK_THAT(error_of({.method = "gradient", .inequality = "gap <= L", .k = "1..201"}),
             mentions("<= 200"));
  CHECK_THAT(error_of({.method = "gradient", .inequality = "best_gap <= L", .k = "0..3"}),
             mentions("start from 1"));
  CHECK_THAT(error_of({.method = "gradient", .inequality = "gap <= L", .mu = "2"}),
             mentions("at most 1"));
  CHECK_THAT(error_of({.method = "fista-strong", .inequality = "gap <= L", .mu = "0"}),
             mentions("positive"));
}

TEST_CASE("a bound that is exactly tight holds, and anything less is refuted") {
  const Result tight = try_bound({"prox-gradient", "gap <= L*R^2/(4*k)"});
  require_verdict(tight, Verdict::holds);
  CHECK(tight.tightness.value() == Approx(1));
  for (const Bound& bound : std::vector<Bound>{
           {"prox-gradient", "gap <= 0.99*L*R^2/(4*k)"},
           {"prox-gradient", "gap <= (1 - 1e-25)*L*R^2/(4*k)"},
           {.method = "fista", .inequality = "gap <= 0.0126*L*R^2", .k = "10"},
           {.method = "prox-gradient",
           .inequality = "dist2 <= (1 - 1e-25)*(1 - alpha*mu)^(2*k)*R^2",
           .mu = "0.1"},
           {.method = "gradient", .inequality = "(1 - 1e-80)*R² ≥ dist2", .k = "0..0"}}) {
    const Result result = try_bound(bound);
    require_verdict(result, Verdict::refuted);
    const Example& found = result.counterexample.value();
    require_verdict(
        replay(claim_of(bound_from(found.recipe)), found.data, {.digits = found.digits}),
        Verdict::refuted);
  }
}

TEST_CASE("the lectures' bounds hold when they are typed") {
  for (Bound& bound :
       std::vector<Bound>{{"gradient", "gap/gap0 <= 1", "1/(L*sqrt(i+1))"},
                          {"prox-gradient", "avg_gap <= R^2/(2*alpha*k)", "1/(3*L)"},
                          {"prox-gradient", "dist2 <= ((L - mu)/(L + mu))^(2*k)*R^2", "2/(L + mu)"},
                          {"fista-strong", "gap <= (1 - sqrt(mu/L))^k*(gap0 + mu/2*R^2)"},
                          {"subgradient", "avg_gap <= G*R/sqrt(k)"},
                          {"frank-wolfe", "gap <= 2*L*D^2/(k+2)"},
                          {"mirror", "avg_gap <= L*V0/k"},
                          {"mirror", "avg_gap <= G*sqrt(2*V0/k)", "sqrt(2*V0/k)/G"}}) {
    INFO(bound.method << ": " << bound.inequality);
    bound.k = "1..6";
    require_verdict(try_bound(bound), Verdict::holds);
  }
}

}  // namespace optcheck::tests
