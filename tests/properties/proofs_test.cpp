#include <optcheck/methods/fista.hpp>

#include "properties/semidefinite/rounding.hpp"
#include "properties/semidefinite/trace.hpp"
#include "tests/properties/support.hpp"

namespace optcheck::tests {

namespace {

using properties::detail::Rational;
using properties::detail::Row;

properties::detail::Trace traced(Problems problems, Iterates<Real> (*start)(const Setup<Real>&),
                                 int k = 4) {
  const WorkingPrecision precision(properties::detail::proof_digits);
  return properties::detail::trace({{problems}, "mine", {nullptr, start}},
                                   std::vector<Real>(k, Real(1)), 0);
}

/// x ↦ x − step(on, x, ∇f(x))·∇f(x).
template <class Step>
Iterates<Real> descent(const Setup<Real>& on) {
  return {on.x0, [on](int /*i*/, const Vector<Real>& x) -> Vector<Real> {
            const Vector<Real> g = on.gradient(x);
            return x - Step()(on, x, g) * g;
          }};
}

void require_refusal(const auto& step, const char* reason) {
  REQUIRE_THROWS_WITH(traced(Problems::smooth, descent<std::decay_t<decltype(step)>>),
                      mentions(reason));
}

}  // namespace

TEST_CASE("tracing a method gives its coefficients, exactly where they are fractions") {
  const auto simple = traced(
      Problems::composite,
      [](const Setup<Real>& on) { return fista_simple(*on.f, *on.r, on.x0, on.L); }, 3);
  const Rational five_quarters(-5, 4);
  CHECK(simple.scheme.iterates[2] == Row{1, -1, -1, five_quarters, five_quarters, -1, -1});
  CHECK_FALSE(simple.is_rounded);
  CHECK(traced(Problems::composite, [](const Setup<Real>& on) {
          return fista(*on.f, *on.r, on.x0, on.L);
        }).is_rounded);
}

TEST_CASE("a method that adapts its steps or branches is refused with that reason") {
  require_refusal([](auto& on, auto& x, auto& /*g*/) -> Real { return (*on.f)->value(x); },
                  "function values");
  require_refusal([](auto& on, auto& /*x*/, auto& g) -> Real { return 1 / (on.L * g.norm()); },
                  "adapts");
  require_refusal([](auto& on, auto& x, auto& g) -> Real { return (g.dot(x) > 0 ? 2 : 1) / on.L; },
                  "branches");
  require_refusal(
      [](auto& on, auto& /*x*/, auto& g) -> Real { return (g.norm() < 1e-12 ? 0 : 1) / on.L; },
      "branches");
  require_refusal([](auto& /*on*/, auto& /*x*/, auto& /*g*/) { return Real(1); }, "does not scale");
}

TEST_CASE("a proof written by hand verifies, singular though its matrix is") {
  // One subgradient step: 2(f(x₀) − f*) ≤ 2⟨g, x₀⟩ ≤ ‖x₀‖² + ‖g‖² ≤ 2.
  properties::detail::Guarantee guarantee{
      Problems::lipschitz,
      0,
      {{{properties::detail::Call::Oracle::subgradient, {1}}}, {{1, -1}}},
      "best_gap",
      1,
      0,
      0,
      1};
  const Rational half(1, 2);
  properties::detail::Multipliers multipliers{
      {"best 0", 1}, {"f 0 1", 1}, {"scale", half}, {"lipschitz 1", half}};
  CHECK_FALSE(flaw_in(guarantee, multipliers));
  const Rational hair("1/1" + std::string(60, '0'));
  guarantee.bound -= hair;
  CHECK(flaw_in(guarantee, multipliers));
  multipliers["scale"] -= hair;
  CHECK_THAT(flaw_in(guarantee, multipliers).value(), mentions("not positive semidefinite"));
}

}  // namespace optcheck::tests
