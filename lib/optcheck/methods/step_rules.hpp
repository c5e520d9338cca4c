#pragma once

#include <functional>
#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/validate.hpp>

// Use:
//
//   const auto method = subgradient_method(Norm(1.0), x0, steps::diminishing(1.0, 2.0));
//
// `R` bounds the distance from the start to a minimiser, and `G` the norm of every subgradient.
//
// Shor, Minimization Methods for Non-Differentiable Functions, 1985. The last rule: Lacoste-Julien,
// Schmidt and Bach, A simpler approach to obtaining an O(1/t) convergence rate for the projected
// stochastic subgradient method, 2012.

namespace optcheck {

/// The step αᵢ of the subgradient method, from i ≥ 0 and the subgradient gᵢ ≠ 0.
template <class T>
using StepRule = std::function<T(int i, const Vector<T>& g)>;

namespace steps {

/// αᵢ = α.
template <class T>
StepRule<T> constant(const T& alpha) {
  detail::Argument{"steps::constant", "alpha"}.positive(alpha);
  return [alpha](int /*i*/, const Vector<T>& /*g*/) { return alpha; };
}

/// αᵢ = R/(G√k), the best steps for a run of k iterations.
template <class T>
StepRule<T> optimal_constant(const T& R, const As<T>& G, int k) {
  using std::sqrt;
  detail::Argument{"steps::optimal_constant", "R"}.positive(R);
  detail::Argument{"steps::optimal_constant", "G"}.positive(G);
  detail::Argument{"steps::optimal_constant", "k"}.count(k, 1);
  return constant<T>(R / (G * sqrt(T(k))));
}

/// αᵢ = γ/‖gᵢ‖: every move has the length γ.
template <class T>
StepRule<T> constant_length(const T& gamma) {
  detail::Argument{"steps::constant_length", "gamma"}.positive(gamma);
  return [gamma](int /*i*/, const Vector<T>& g) -> T { return gamma / detail::euclidean_norm(g); };
}

/// αᵢ = c/(i + 1)^p with ½ < p ≤ 1: the squares are summable and the steps are not.
template <class T>
StepRule<T> square_summable(const T& c, const As<T>& p) {
  detail::Argument{"steps::square_summable", "c"}.positive(c);
  if (!(2 * p > 1 && p <= 1)) {
    detail::Argument{"steps::square_summable", "p"}.reject(p, "be above 1/2 and at most 1");
  }
  return [c, p](int i, const Vector<T>& /*g*/) -> T {
    using std::pow;
    return c / pow(T(i + 1), p);
  };
}

/// αᵢ = R/(G√(i + 1)).
template <class T>
StepRule<T> diminishing(const T& R, const As<T>& G) {
  detail::Argument{"steps::diminishing", "R"}.positive(R);
  detail::Argument{"steps::diminishing", "G"}.positive(G);
  return [R, G](int i, const Vector<T>& /*g*/) -> T {
    using std::sqrt;
    return R / (G * sqrt(T(i + 1)));
  };
}

/// αᵢ = 2/(μ(i + 1)), for a μ-strongly convex function.
template <class T>
StepRule<T> strongly_convex(const T& mu) {
  detail::Argument{"steps::strongly_convex", "mu"}.positive(mu);
  return [mu](int i, const Vector<T>& /*g*/) -> T { return 2 / (mu * (i + 1)); };
}

}  // namespace steps
}  // namespace optcheck
