#pragma once

#include "properties/functions/space.hpp"

// Use:
//
//   const Set<T> C = closed_set(given, space);
//   check.at_most(C.distance_outside(C.project(x)), 0);

namespace optcheck::properties {

/// A closed convex set, as a claim uses it. What the set is, and which points and normals it has,
/// is known here by construction; only `project` and `minimise_linear` ask the code under test.
template <class T>
class Set {
 public:
  using Draw = std::function<detail::LazyTangent<T>(const std::string& name)>;
  using Measure = std::function<Number<T>(const Point<T>&)>;

  Set(const Given<T>& given, Handle<ConvexSet<T>> oracle, Number<T> D, Size<T> extent, Draw draw,
      Measure outside);

  Point<T> project(const Point<T>& v) const;
  Point<T> minimise_linear(const Point<T>& g) const;

  /// At most 0 exactly on the set.
  Number<T> distance_outside(const Point<T>& x) const { return outside_(x); }

  /// A drawn point of the set, often on its boundary.
  Point<T> point(const std::string& name) const;

  /// A drawn point, with a vector of the normal cone there whose size is about 1.
  detail::LazyTangent<T> draw(const std::string& name) const { return draw_(name); }

  const Given<T>& given() const { return *given_; }

  Handle<ConvexSet<T>> oracle;
  Number<T> D;  ///< The diameter.
  Size<T> extent;

 private:
  const Given<T>* given_;
  Draw draw_;
  Measure outside_;
};

/// One of "box", "l1 ball", "l2 ball", "simplex" and the unbounded "orthant". The balls' radius and
/// the simplex's sum are the length of the space.
template <class T>
Set<T> set_of_kind(Given<T>& given, const Space<T>& space, std::string_view kind,
                   const std::string& name = "C");

template <class T>
Set<T> closed_set(Given<T>& given, const Space<T>& space) {
  return set_of_kind(given, space,
                     given.choice("C", {"box", "orthant", "l1 ball", "l2 ball", "simplex"}));
}

namespace detail {

/// A drawn element of ∂‖·‖₁(x), and of ∂‖·‖₂(x).
template <class T>
Point<T> l1_subgradient(Given<T>& given, const std::string& name, const Point<T>& x);
template <class T>
Point<T> l2_subgradient(const Point<T>& x, const Point<T>& if_zero);

}  // namespace detail
}  // namespace optcheck::properties
