#pragma once

#include "properties/functions/convex.hpp"

// Use:
//
//   const Kink<T> kink = any_kink(given);
//   const Vec g = kink.f.subgradient(given, "g", kink.x);

namespace optcheck::properties {

/// A random expression in norms and maxima of affine functions, built with all four rules of the
/// calculus. Its pieces meet at x, where its value is exactly 0: a generic point is never a kink.
template <class T>
Convex<T> kinked_function(Given<T>& given, const Space<T>& space, const std::string& name,
                          const Point<T>& x);

/// Such a function, and the point of its kink.
template <class T>
struct Kink {
  Space<T> space;
  Point<T> x;
  Convex<T> f;
};

template <class T>
Kink<T> any_kink(Given<T>& given) {
  const Space<T> space = open_space(given, 5);
  const Point<T> x = space.point(given, "x");
  return {space, x, kinked_function(given, space, "f", x)};
}

/// A drawn point, now and then most or all of the way to `near`.
template <class T>
Point<T> point_near(Given<T>& given, const Space<T>& space, const std::string& name,
                    const Point<T>& near) {
  const Point<T> offset = space.length * given.vector(name, space.n);
  return given.let(name, near + given.usually_one(name + ".reach") * offset);
}

namespace detail {

/// Draws p for a norm, and how to write it.
template <class T>
std::pair<int, std::string> any_p(Given<T>& given, const std::string& name) {
  const std::string_view p = given.choice(name + ".p", {"1", "2", "inf", "3"});
  if (p == "inf") return {p_infinity, "‖_∞"};
  return {p[0] - '0', p == "1" ? "‖₁" : p == "2" ? "‖₂" : "‖₃"};
}

}  // namespace detail
}  // namespace optcheck::properties
