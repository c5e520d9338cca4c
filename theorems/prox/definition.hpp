#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const Vec v = prox_input(given, space, p.r, 1 / p.L, "v");

namespace optcheck::theorems {

/// The definition of the prox, with the margin that strong convexity gives: if p is the prox of F
/// at v, the objective F(u) + ‖u − v‖²/(2α) is higher at any z by at least ‖z − p‖²/(2α).
template <class T, class Function>
void beats(Line<T> line, const Function& F, const Point<T>& v, const As<Number<T>>& alpha,
           const Point<T>& p, const Point<T>& z, Location location = Location::here()) {
  const auto objective = [&](const Point<T>& u) {
    return F(u) + squared_distance(u, v) / (2 * alpha);
  };
  const Number<T> at_p = objective(p);
  line.at_most(squared_distance(z, p) / (2 * alpha), objective(z) - at_p, location);
}

/// s ∈ ∂r(y), tried at z.
template <class T>
void is_subgradient(Line<T> line, const Regulariser<T>& r, const Point<T>& y, const Point<T>& s,
                    const Point<T>& z, Location location = Location::here()) {
  const Number<T> at_y = r(y);
  line.at_most(dot(s, z - y), r(z) - at_y, location);
}

/// An input of the prox: anywhere; or y + αs for a drawn s ∈ ∂r(y), which puts it on the thresholds
/// that generic points miss; or in the domain, where a projection must leave it alone.
template <class T>
Point<T> prox_input(Given<T>& given, const Space<T>& space, const Regulariser<T>& r,
                    const As<Number<T>>& alpha, const std::string& name) {
  const auto where = given.choice(name + " is", {"anywhere", "above a kink", "in the domain"});
  if (where == "anywhere") return space.point(given, name);
  if (where == "in the domain") return r.point(name);
  const auto [y, s] = r.tangent(name + ".base");
  return given.let(name, y + alpha * s);
}

/// A space for P = P₁, in which αλ is about as long as the points are.
template <class T>
Space<T> unit_step_space(Given<T>& given) {
  const int n = given.dimension();
  const Number<T> length = given.unit("length");
  return {n, length, length};
}

}  // namespace optcheck::theorems
