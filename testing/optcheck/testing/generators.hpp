#pragma once

#include <optcheck/testing/compare.hpp>
#include <optcheck/testing/drawn.hpp>

#include "properties/functions/kinked.hpp"
#include "properties/problems/constrained.hpp"
#include "properties/problems/nonsmooth.hpp"

// Use:
//
//   rc::prop("a prox is non-expansive", [] {
//     const int n = *gen::dimension();
//     const auto r = *gen::regulariser(n);
//     const auto x = *gen::point(n);
//     const auto y = *gen::point(n);
//     RC_ASSERT(at_most(norm(r.prox(x) - r.prox(y)), norm(x - y)));
//   });
//
// These are the families that the claims are checked on. A function or a set has the library's
// object as `*oracle`, and a point has the Eigen vector as `value()`, for giving to a solver.

namespace optcheck::testing::gen {

using Given = properties::Given<double>;

/// From 1 to `highest`, both included.
inline rc::Gen<int> dimension(int highest = 8) { return rc::gen::inRange(1, highest + 1); }

/// With coordinates in [−4, 4] that are often 0, tied or tiny.
inline auto point(int n) {
  return drawn([n](Given& given) { return given.let("point", given.vector("x", n)); });
}

/// In [2⁻¹⁰, 2¹⁰].
inline auto positive() {
  return drawn([](Given& given) { return given.let("number", given.scale("x")); });
}

/// In (0, 1], and mostly 1: the αL of a step that is short enough.
inline auto up_to_one() {
  return drawn([](Given& given) { return given.let("number", given.up_to_one("x")); });
}

/// Convex, with its constants `L` and `mu`.
inline auto smooth_function(int n) {
  return drawn([n](Given& given) {
    const Scalar L = given.scale("L");
    return properties::smooth_function(given, properties::Space<double>{n, 1, L});
  });
}

/// `f` is convex and finite, and has a kink at `x`.
inline auto kinked_function(int n) {
  return drawn([n](Given& given) {
    const properties::Space<double> space{n, 1, 1};
    const Vec x = space.point(given, "x");
    return properties::Kink<double>{space, x, properties::kinked_function(given, space, "f", x)};
  });
}

/// Closed and convex, with its `prox`: a norm, an indicator, or a sum of them by blocks.
inline auto regulariser(int n) {
  return drawn([n](Given& given) {
    return properties::any_regulariser(given, properties::Space<double>{n, 1, 1});
  });
}

/// Closed and convex, and perhaps unbounded.
inline auto closed_set(int n) {
  return drawn([n](Given& given) {
    return properties::closed_set(given, properties::Space<double>{n, 1, 1});
  });
}

/// With its diameter `D`.
inline auto compact_set(int n) {
  return drawn([n](Given& given) {
    return properties::set_of_kind(given, properties::Space<double>{n, 1, 1},
                                   given.choice("C", {"box", "l1 ball", "l2 ball", "simplex"}));
  });
}

// In a problem `x_star` is optimal by construction, and `gap(x)` is measured from it.

/// Minimise `f` + `r` from `x0`, with `L`, `mu` and `R`.
inline auto composite_problem() {
  return drawn([](Given& given) { return properties::composite_problem(given); });
}

/// Minimise `f` over the compact set `C`.
inline auto constrained_problem() {
  return drawn([](Given& given) { return properties::compact_problem(given); });
}

/// Minimise a `G`-Lipschitz `f`, whose `oracle` often gives the least helpful subgradient.
inline auto nonsmooth_problem() {
  return drawn([](Given& given) { return properties::nonsmooth_problem(given); });
}

}  // namespace optcheck::testing::gen
