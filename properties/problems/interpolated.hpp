#pragma once

#include "properties/problems/constrained.hpp"
#include "properties/problems/nonsmooth.hpp"

// Problems that interpolate the solution of a worst-case program, at L = 1 and x* = 0. They are
// never drawn, only given as data. Any data makes a function of the class, so an inaccurate solver
// can cost tightness, but cannot make a false counterexample.

namespace optcheck::properties::detail {

template <class T>
bool is_interpolated(const Given<T>& given) {
  return given.has("interpolated");
}

/// f is (μ/2)‖x‖² plus a Moreau envelope of the convex hull of some points and values, and r is a
/// maximum of affine functions.
template <class T>
CompositeProblem<T> interpolated_composite(Given<T>& given, const Number<T>& mu);

/// The same f with a linear term, over the convex hull of x*, x₀ and some more points.
template <class T>
ConstrainedProblem<T> interpolated_constrained(Given<T>& given, const Number<T>& mu);

/// A maximum of affine functions.
template <class T>
NonsmoothProblem<T> interpolated_nonsmooth(Given<T>& given);

}  // namespace optcheck::properties::detail
