#include "properties/bounds/bound.hpp"
#include "tests/properties/support.hpp"

namespace optcheck::tests {

namespace {

struct WorstCase {
  Bound bound;  ///< Its right side is 2 in the units of the values.
  std::map<int, double> value;
  double share;
};

/// Exact worst cases over all functions and dimensions, from performance estimation.
std::vector<WorstCase> known_worst_cases() {
  const std::string smooth = "gap <= 2*L*R^2";
  const std::string best = "best_gap <= 2*G*R";
  return {
      {{"prox-gradient", smooth}, {{1, 0.25}, {3, 0.08333333}, {10, 0.025}}, 0.99},
      {{"gradient", smooth}, {{1, 0.1666667}, {3, 0.07142857}, {10, 0.02380952}}, 0.99},
      {{"fista", smooth}, {{2, 0.125}, {5, 0.03751161}, {10, 0.01264712}}, 0.99},
      {{"fista-simple", smooth}, {{3, 0.07692308}, {5, 0.03846154}, {10, 0.01315789}}, 0.99},
      {{.method = "prox-gradient", .inequality = "dist2 <= 2*R^2", .mu = "0.1"},
       {{1, 0.81}, {5, 0.3486784}, {10, 0.1215767}},
       0.99},
      {{"subgradient", best}, {{2, 0.7071068}, {5, 0.4472136}, {10, 0.3162278}}, 0.99},
      {{"subgradient", best, "R/(G*sqrt(i+1))"},
       {{2, 0.7320508}, {5, 0.5074238}, {10, 0.3902368}},
       0.9},
      {{"frank-wolfe", "gap <= 2*L*D^2"},
       {{1, 0.5}, {2, 0.312617}, {5, 0.1462125}, {10, 0.07828955}},
       0.9},
      // With a short constant step the worst function is no longer a maximum of coordinates.
      {{"subgradient", best, "0.15*R/G"}, {{4, 0.5771035}, {8, 0.3785438}}, 0.99},
      // With a long one it is √(S² + 1 + (k − 1)α²) − S, where S = (k − 1)α.
      {{"subgradient", best, "1.5*R/G"},
       {{3, std::sqrt(14.5) - 3}, {9, std::sqrt(163) - 12}},
       0.99},
      // For gradient descent with the step h/L it is max(1/(4kh + 2), (1 − h)^{2k}/2).
      {{"gradient", smooth, "1.5/L"}, {{1, 1.0 / 8}, {4, 1.0 / 26}, {7, 1.0 / 44}}, 0.99},
      {{"gradient", smooth, "1.9/L"}, {{4, 0.2152336}, {7, 0.114384}}, 0.99},
  };
}

}  // namespace

TEST_CASE("the search reaches the exact worst cases, and never passes them") {
  for (WorstCase& known : known_worst_cases()) {
    known.bound.k = "1..10";
    const Result result = examine(claim_of(known.bound), settings_for(known.bound));
    require_verdict(result, Verdict::holds);
    for (const auto& entry : known.value) {
      INFO(known.bound.method << ", step " << known.bound.step.value_or("as usual")
                              << ", k = " << entry.first);
      const double reached = 2 * result.tightness_by_k.at(entry.first) / entry.second;
      CHECK(reached >= known.share);
      CHECK(reached <= 1 + 2e-6);
    }
  }
}

TEST_CASE("the search refutes a new claim that sampling lets through") {
  const auto law = []<class T>(Given<T>& given, Check<T>& check) {
    const Point<T> x = given.vector("x", 4);
    const Point<T> peak = Point<T>::from({0.3, -1.7, 2.9, 0.6});
    check.at_most(1.001 / (1 + squared_distance(x, peak)), 1);
  };
  require_verdict(examine_law(law, {.search_effort = 0}), Verdict::holds);
  require_verdict(examine_law(law), Verdict::refuted);
}

TEST_CASE("the search also climbs an inequality that is written against 0") {
  const auto law = []<class T>(Given<T>& given, Check<T>& check) {
    const Point<T> x = given.vector("x", 3);
    check.at_least(squared_distance(x, Point<T>::from({0.3, -1.7, 2.9})) - 0.001, 0);
  };
  const Result sampled = examine_law(law, {.search_effort = 0});
  require_verdict(sampled, Verdict::holds);
  CHECK_FALSE(sampled.tightness);
  require_verdict(examine_law(law), Verdict::refuted);
}

TEST_CASE("sides that vanish, and an identity at k = 0, are no evidence of tightness") {
  const Result result = examine_law([]<class T>(Given<T>& given, Check<T>& check) {
    const Number<T> start = given.fraction("start");
    for (const auto k : check.each(0, given.horizon())) check.at_most(start / (1 + 3 * k), start);
  });
  require_verdict(result, Verdict::holds);
  CHECK(result.tightness.value() == Approx(0.25));
  CHECK(result.tightest.value().statement.value().k == 1);
}

}  // namespace optcheck::tests
