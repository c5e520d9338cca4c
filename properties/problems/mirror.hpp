#pragma once

#include "properties/problems/constrained.hpp"
#include "properties/problems/nonsmooth.hpp"

// Use:
//
//   const auto map = Mirror<T>::any(given);
//   check.at_least(map.V(map.interior_point("u"), map.interior_point("v")), 0);

namespace optcheck::properties {

/// A mirror map ψ with its set C and its norm, as a claim uses it.
template <class T>
class Mirror {
 public:
  /// ‖x‖²/2 on any closed convex set.
  static Mirror euclidean(Given<T>& given);
  /// Entropy on the unit simplex, with ‖·‖₁.
  static Mirror entropy(Given<T>& given);
  static Mirror any(Given<T>& given);

  /// c²·ψ, which is a mirror map in the norm c·‖·‖. Call it once, before the map is used.
  void stretch(const Number<T>& c);
  /// What has this power of the norm as its unit, as it is measured after that.
  Number<T> times_stretch(const Number<T>& value, int power) const;

  Number<T> psi(const Point<T>& x) const;
  Point<T> gradient(const Point<T>& x) const;
  Number<T> V(const Point<T>& x, const Point<T>& y) const;

  /// The minimiser over C of γ⟨g, u⟩ + V(u, x).
  Point<T> step(const Point<T>& x, const Point<T>& g, const Number<T>& gamma) const;

  /// The norm in which ψ is 1-strongly convex, and f's smoothness constant in that norm.
  Number<T> norm_of(const Point<T>& d) const {
    return times_stretch(entropic_ ? l1_norm(d) : norm(d), 1);
  }
  Number<T> smoothness(const Smooth<T>& f) const {
    return times_stretch(entropic_ ? f.L_in_l1 : f.L, -2);
  }

  /// The least bound on the dual norms of the subgradients of a Lipschitz f, or a little more.
  Number<T> lipschitz_constant(const NonsmoothProblem<T>& p) const;

  /// x ∈ C, moved by a drawn and often tiny amount to where ψ is differentiable.
  Point<T> inside(const std::string& name, const Point<T>& x) const;
  Point<T> interior_point(const std::string& name) const { return inside(name, C.draw(name).x); }

  Space<T> space;
  Set<T> C;
  Handle<MirrorMap<T>> oracle;

 private:
  Mirror(Given<T>& given, Space<T> space, Set<T> C, Handle<MirrorMap<T>> oracle, bool entropic);

  Size<T> factor_size() const { return stretch_ == 1 ? 1 : square(stretch_).magnitude(); }

  Given<T>* given_;
  bool entropic_;
  Number<T> stretch_ = 1;
};

/// A smooth problem over the set of a mirror map. Its L is measured in that map's norm.
template <class T>
ConstrainedProblem<T> mirror_problem(Given<T>& given, const Mirror<T>& map,
                                     const As<Number<T>>& mu_over_L) {
  ConstrainedProblem<T> p = constrained_problem(given, map.space, map.C, mu_over_L);
  p.x0 = map.inside("x0", p.x0);
  p.R = norm(p.x0 - p.x_star);
  p.L = given.let("L in the norm of ψ", map.smoothness(p.f));
  return p;
}

template <class T>
ConstrainedProblem<T> mirror_problem(Given<T>& given, const Mirror<T>& map) {
  return mirror_problem(given, map, any_mu(given));
}

/// A non-smooth one. Its G bounds the dual norm too, which is never above the Euclidean one.
template <class T>
NonsmoothProblem<T> nonsmooth_mirror_problem(Given<T>& given, const Mirror<T>& map) {
  NonsmoothProblem<T> p = nonsmooth_problem(given, map.space, map.C);
  p.x0 = map.inside("x0", p.x0);
  p.R = norm(p.x0 - p.x_star);
  return p;
}

}  // namespace optcheck::properties
