#include "theorems/lower/hard_function.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "lower.convex",
    {.title = "No span method beats 1/√k",
     .statement =
         R"($aR + b = G$, $\|y\| = R$, and $\mathrm{best}_k \ge G R / (2 (1 + \sqrt{k}))$.)",
     .hypotheses =
         R"(A span method runs on the hard function with $a = G/(R(1 + \sqrt{k}))$ and $b = G\sqrt{k}/(1 + \sqrt{k})$.)"}) {
  const HardSetting<T> s(given);
  const auto hard = hard_function(given, s.n, s.k, s.a(), s.b());
  const auto x = span_run(given, hard, s.k);
  check.at(s.k);
  check.equal(s.a() * s.R + s.b(), s.G);
  check.equal(norm(hard.y), s.R);
  check.at_least(least_gap(hard, x, 0, s.k - 1), s.G * s.R / (2 * (1 + sqrt(s.k))));
}

OPTCHECK_CLAIM(
    "erratum.lower-index",
    {.title = "The lower bound counts one iterate too many",
     .statement = R"($\min_{1 \le i \le k} h(x_i) - h^* \ge G R / (2 (1 + \sqrt{k}))$.)",
     .hypotheses =
         R"(A span method runs on the hard function with $a = G/(R(1 + \sqrt{k}))$ and $b = G\sqrt{k}/(1 + \sqrt{k})$.)",
     .expected = Verdict::refuted,
     .related = "lower.convex"}) {
  const HardSetting<T> s(given);
  const auto hard = hard_function(given, s.n, s.k, s.a(), s.b());
  const auto x = span_run(given, hard, s.k);
  check.at(s.k);
  check.at_least(least_gap(hard, x, 1, s.k), s.G * s.R / (2 * (1 + sqrt(s.k))));
}

OPTCHECK_CLAIM(
    "erratum.lower-scale",
    {.title = "The constant b lacks its factor G",
     .statement = R"($\|y\| = R$.)",
     .hypotheses =
         R"($y$ minimises the hard function with $a = G/(R(1 + \sqrt{k}))$ and $b = \sqrt{k}/(1 + \sqrt{k})$.)",
     .expected = Verdict::refuted,
     .related = "lower.convex"}) {
  const HardSetting<T> s(given);
  check.equal(norm(hard_function(given, s.n, s.k, s.a(), sqrt(s.k) / (1 + sqrt(s.k))).y), s.R);
}

OPTCHECK_CLAIM(
    "lower.strongly-convex",
    {.title = "Nor 1/k under strong convexity",
     .statement = R"($\mathrm{best}_k \ge G^2/(8 a k)$, and $\|y\|^2 = R^2/k$.)",
     .hypotheses = "A span method runs on the hard function with $a = G/(2R)$ and $b = G/2$."}) {
  const HardSetting<T> s(given);
  const Scalar a = s.G / (2 * s.R);
  const auto hard = hard_function(given, s.n, s.k, a, s.G / 2);
  const auto x = span_run(given, hard, s.k);
  check.at(s.k);
  check.equal(squared_norm(hard.y), square(s.R) / s.k);
  check.at_least(least_gap(hard, x, 0, s.k - 1), square(s.G) / (8 * a * s.k));
}

OPTCHECK_CLAIM("erratum.lower-radius",
               {.title = "The minimiser is nearer than stated",
                .statement = R"($\|y\|^2 = R^2$.)",
                .hypotheses = "$y$ minimises the hard function with $a = G/(2R)$ and $b = G/2$.",
                .expected = Verdict::refuted,
                .related = "lower.strongly-convex"}) {
  const HardSetting<T> s(given);
  check.equal(squared_norm(hard_function(given, s.n, s.k, s.G / (2 * s.R), s.G / 2).y),
              square(s.R));
}

}  // namespace optcheck::theorems
