#pragma once

#include "properties/drawing/membership.hpp"
#include "properties/drawing/problem.hpp"

// Members of a class that is known only by its axioms. Each is a sum over the axes of functions of
// one variable, or an interval, and is shown to keep every axiom at all points before it is used.

namespace optcheck::properties::detail::thm {

/// Of the spaces in which members of all the theorem's classes can be drawn.
int largest_dimension_of_members(const Theorem& theorem);

/// What the built-in classes of a function leave to its shape.
template <class T>
struct Leeway {
  Number<T> unit;  ///< Of curvature.
  std::optional<Number<T>> least_curvature;
  std::optional<Number<T>> greatest_curvature;
  bool has_kinks;
  bool is_minimised;
  bool is_parabola = false;  ///< No other of its shapes has a Hessian.
};

/// With the slope `at.g` at `at.x`; or, if it is not minimised and has no such member, with the
/// slope 0 at 0. These throw HypothesisNotMet if no member is found.
template <class T>
Function<T> any_member(Given<T>& given, Constants<T>& constants, int id, const Space<T>& space,
                       const Tangent<T>& at, const Leeway<T>& leeway);
template <class T>
Set<T> any_member_set(Given<T>& given, Constants<T>& constants, int id, const Space<T>& space);

/// Where the search starts: the flattest and the steepest parabolas, and the extreme bends.
std::span<const Family> hard_members();

/// The function of a worst-case program's data, for a class that `interpolates`. It answers only
/// near its samples, and only while its answers keep the axioms. Otherwise the run ends.
template <class T>
Function<T> tabulated(Given<T>& given, Constants<T>& constants, int id, const Tangent<T>& first);

/// Separate stretches for each side, the same on every axis but for its weight.
template <class T>
struct Profile {
  std::vector<Stretch<T>> right;
  std::vector<Stretch<T>> left;
  Vector<T> weights;
};

/// h(d) = Σwᵢφ(dᵢ), in piecewise.cpp.
template <class T>
Function<T> piecewise_quadratic(Given<T>& given, const Profile<T>& profile,
                                const std::string& name);

}  // namespace optcheck::properties::detail::thm
