#pragma once

#include "properties/claims/given.hpp"

// Use:
//
//   const Space<T> drawn = any_space(given);
//   const Vec y = drawn.point(given, "y");

namespace optcheck::properties {

/// ℝⁿ with its units of measurement: points are about `length` long, and gradients about `slope`.
template <class T>
struct Space {
  int n;
  Number<T> length;
  Number<T> slope;

  Number<T> curvature() const { return slope / length; }

  Point<T> point(Given<T>& given, std::string_view name) const {
    return given.let(name, length * given.vector(name, n));
  }
};

/// Draws a unit of length, and the curvature "L".
template <class T>
Space<T> space_of_dimension(Given<T>& given, int n) {
  const Number<T> length = given.unit("length");
  return {n, length, given.unit("L") * length};
}

/// The same in any dimension, mostly up to `usually`.
template <class T>
Space<T> open_space(Given<T>& given, int usually) {
  return space_of_dimension(given, given.open_dimension("n", 1, usually));
}

template <class T>
Space<T> any_space(Given<T>& given) {
  return space_of_dimension(given, given.dimension());
}

/// For a claim about small dimensions only.
template <class T>
Space<T> any_space(Given<T>& given, int highest_dimension) {
  return space_of_dimension(given, given.dimension("n", 1, highest_dimension));
}

/// A point, and a subgradient there that is known by construction.
template <class T>
struct Tangent {
  Point<T> x;
  Point<T> g;
};

/// How large the terms inside a function are, from which the sizes of its answers follow.
template <class T>
struct TermSizes {
  Size<T> value = 0;
  Size<T> slope = 0;
  Size<T> curvature = 0;
  Size<T> length = 0;

  Size<T> of_gradient(const Point<T>& x) const {
    return slope + curvature * (length + x.rounding_scale());
  }

  Size<T> of_value(const Point<T>& x) const {
    return value + (slope + curvature * (length + x.magnitude())) * (length + x.rounding_scale());
  }

  TermSizes operator+(const TermSizes& other) const {
    return {value + other.value, slope + other.slope, curvature + other.curvature,
            std::max(length, other.length)};
  }

  TermSizes operator*(Size<T> factor) const {
    return {factor * value, factor * slope, factor * curvature, length};
  }
};

namespace detail {

/// A drawn point, and how to draw a subgradient there should one be wanted.
template <class T>
struct LazyTangent {
  Point<T> x;
  std::function<Point<T>()> g;
};

}  // namespace detail
}  // namespace optcheck::properties
