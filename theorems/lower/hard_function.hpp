#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const HardSetting<T> setting(given);
//   const auto hard = hard_function(given, setting.n, setting.k, setting.a(), setting.b());

namespace optcheck::theorems {

/// h(x) = b·max_{j ≤ k} x⁽ʲ⁾ + (a/2)‖x‖² on ℝⁿ, n ≥ k. Its oracle returns ax + b·e_j for the least
/// maximal j, and so reveals one coordinate at a time.
template <class T>
struct HardFunction {
  Convex<T> h;
  Point<T> y;       ///< The minimiser.
  Number<T> least;  ///< h(y).
};

template <class T>
HardFunction<T> hard_function(Given<T>& given, int n, const Count<T>& k, const Number<T>& a,
                              const Number<T>& b) {
  using Vec = Point<T>;
  given.describe([&] {
    return "f(x) = h(x) = " + text(b) + "·max(the first " + text<T>(k) + " of " +
           std::to_string(n) + " coordinates) + " + text(a) + "·‖x‖²/2";
  });
  const Convex<T> top =
      max_affine<T>(given, Matrix<T>::Identity(k.index(), n), Vec::zero(k.index()));
  const Convex<T> h = shifted_and_tilted(scaled(b, top), {Vec::zero(n), Vec::zero(n)}, a, 0);
  const Vec y =
      given.let("y", -b / (a * k) * joined(Vec::ones(k.index()), Vec::zero(n - k.index())));
  return {h, y, h(y)};
}

/// The drawn sizes and constants that a hard function is made from.
template <class T>
struct HardSetting {
  explicit HardSetting(Given<T>& given)
      : k(given.open_horizon(1, 12)),
        n(k.index() + given.dimension("n - k", 0, 2)),
        R(given.let("R", given.unit("R"))),
        G(given.let("G", given.unit("G"))) {}

  /// a = G/(R(1 + √k)) and b = G√k/(1 + √k).
  Number<T> a() const { return G / (R * (1 + sqrt(k))); }
  Number<T> b() const { return G * sqrt(k) / (1 + sqrt(k)); }

  Count<T> k;
  int n;
  Number<T> R;
  Number<T> G;
};

/// x₀ = 0, …, x_k of any span method on h.
template <class T>
Run<T> span_run(Given<T>& given, const HardFunction<T>& hard, const Count<T>& k) {
  return span_method(given, {hard.h.as_if_smooth(hard.h.mu), hard.y, false}, k);
}

/// The least of h(xᵢ) − h(y) over first ≤ i ≤ last.
template <class T>
Number<T> least_gap(const HardFunction<T>& hard, const Run<T>& x, int first, const Count<T>& last) {
  Number<T> least = hard.h(x[first]);
  for (int i = first + 1; i <= last; ++i) least = min(least, hard.h(x[i]));
  return least - hard.least;
}

}  // namespace optcheck::theorems
