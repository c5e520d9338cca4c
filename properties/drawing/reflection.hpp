#pragma once

#include "properties/arithmetic/point.hpp"

namespace optcheck::properties::detail::thm {

/// In the plane that is normal to the axis; or not at all, if that is 0.
template <class T>
Vector<T> reflected_along(const Vector<T>& axis, Vector<T> x) {
  using optcheck::detail::dot;
  if (const T squares = dot(axis, axis); squares != 0) x -= T(2 * dot(axis, x) / squares) * axis;
  return x;
}

}  // namespace optcheck::properties::detail::thm
