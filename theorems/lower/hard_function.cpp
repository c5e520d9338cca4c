#include "theorems/lower/hard_function.hpp"

namespace optcheck::theorems {

namespace {

/// The hard function for any a and b.
template <class T>
struct AnyHardFunction : HardSetting<T> {
  explicit AnyHardFunction(Given<T>& given)
      : HardSetting<T>(given),
        a(given.scale("a") * this->G / this->R),
        b(this->G),
        hard(hard_function(given, this->n, this->k, a, b)) {}

  Number<T> a;
  Number<T> b;
  HardFunction<T> hard;
};

}  // namespace

OPTCHECK_CLAIM(
    "lower.span",
    {.title = "A span method finds one coordinate a step",
     .statement =
         R"($x_i \in \operatorname{span}\{e_1, \dots, e_i\}$, and so $h(x_i) \ge 0$ for $i < k$.)",
     .hypotheses =
         R"(A span method runs on the hard function $h$ from $x_0 = 0$; $a, b > 0$; $n \ge k$.)"}) {
  const AnyHardFunction<T> s(given);
  const auto x = span_run(given, s.hard, s.k);
  for (const auto i : check.each(0, s.k)) {
    check.exactly(x[i].segment(i.index(), s.n - i.index()).nonzeros() == 0);
    if (i < s.k) check.at_least(s.hard.h(x[i]), 0);
  }
}

OPTCHECK_CLAIM(
    "lower.minimiser",
    {.title = "The minimiser of the hard function",
     .statement =
         R"(The $y$ with $y^{(j)} = -b/(ak)$ for $j \le k$, and 0 otherwise, has $0 \in \partial h(y)$, $h(y) = -b^2/(2ak)$ and $\|y\|^2 = b^2/(a^2 k)$.)",
     .hypotheses = R"($h$ is the hard function; $a, b > 0$; $n \ge k$.)"}) {
  const AnyHardFunction<T> s(given);
  const auto& [h, y, least] = s.hard;
  const Vec d = given.let("d", s.b / s.a * given.vector("d", s.n));
  Scalar top = d[0];
  for (int j = 1; j < s.k; ++j) top = max(top, d[j]);
  check.step("∂h(y) = ay + b·conv{e₁ … e_k}")
      .equal(s.a * dot(y, d) + s.b * top, h.derivative(y, d));
  check.at_least(h.support(y, d), 0);
  check.at_least(h(y + given.usually_one("t") * d) - least, 0);
  check.equal(least, -square(s.b) / (2 * s.a * s.k));
  check.equal(squared_norm(y), square(s.b / s.a) / s.k);
}

OPTCHECK_CLAIM(
    "erratum.lower-active-set",
    {.title = "The wrong coordinates are taken as active",
     .statement = R"($\partial h(y) = a y + b \operatorname{conv}\{e_j : y^{(j)} = 0\}$.)",
     .hypotheses = "$h$ is the hard function and $y$ its minimiser; $a, b > 0$; $n > k$.",
     .expected = Verdict::refuted,
     .related = "lower.minimiser"}) {
  const AnyHardFunction<T> s(given);
  const Vec d = given.let("d", s.b / s.a * given.vector("d", s.n));
  given.assume(s.n > s.k);
  Scalar top = d[s.n - 1];
  for (int j = s.k.index(); j < s.n; ++j) top = max(top, d[j]);
  check.equal(s.a * dot(s.hard.y, d) + s.b * top, s.hard.h.derivative(s.hard.y, d));
}

OPTCHECK_CLAIM(
    "lower.lipschitz",
    {.title = "The constants of the hard function",
     .statement = "$h$ is $a$-strongly convex, and $(aR + b)$-Lipschitz on the ball of radius $R$.",
     .hypotheses = R"($h$ is the hard function; $a, b > 0$; $n \ge k$.)"}) {
  const AnyHardFunction<T> s(given);
  const Convex<T>& h = s.hard.h;
  const Set<T> ball = set_of_kind(given, Space<T>{s.n, s.R, s.G}, "l2 ball");
  const Vec x = ball.point("x");
  const Vec z = ball.point("z");
  const Scalar t = given.let("t", given.fraction("t"));
  check.part("strongly convex");
  check.at_most(s.a / 2 * t * (1 - t) * squared_distance(x, z),
                (1 - t) * h(x) + t * h(z) - h(between(x, z, t)));
  check.part("Lipschitz");
  check.at_most(abs(h(x) - h(z)), (s.a * s.R + s.b) * norm(x - z));
}

}  // namespace optcheck::theorems
