#pragma once

#include <optcheck/mirror/mirror_map.hpp>

// Use:
//
//   const EntropyMap<double> psi;
//   const Eigen::VectorXd next = psi.step(x0, f.gradient(x0), 0.1);
//
// The arguments of `step` are the point, the gradient and the step γ.
//
// Nemirovski and Yudin, Problem Complexity and Method Efficiency in Optimization, 1983; Beck and
// Teboulle, Mirror descent and nonlinear projected subgradient methods for convex optimization,
// 2003.

namespace optcheck {

/// ψ(x) = Σ xᵢ ln xᵢ, with 0 ln 0 = 0: 1-strongly convex in ‖·‖₁ on the unit simplex, where V is
/// the Kullback–Leibler divergence. Its step multiplies xᵢ by exp(−γgᵢ) and normalises.
template <class T>
class EntropyMap final : public MirrorMap<T> {
 public:
  EntropyMap() : MirrorMap<T>("EntropyMap") {}

 private:
  void require_non_negative(const char* argument, const Vector<T>& x) const {
    for (Index i = 0; i < x.size(); ++i) {
      if (x[i] < 0) this->require(argument).reject_entry(i, x[i], "be at least 0");
    }
  }

  T value_at(const Vector<T>& x) const override {
    using std::log;
    require_non_negative("x", x);
    T sum = 0;
    for (const T& entry : x) {
      if (entry > 0) sum += entry * log(entry);
    }
    return sum;
  }

  /// −∞ where xᵢ = 0.
  Vector<T> gradient_at(const Vector<T>& x) const override {
    using std::log;
    require_non_negative("x", x);
    return x.unaryExpr([](const T& entry) -> T { return 1 + log(entry); });
  }

  /// +∞ where yᵢ = 0 < xᵢ.
  T divergence_of(const Vector<T>& x, const Vector<T>& y) const override {
    using std::log;
    require_non_negative("x", x);
    require_non_negative("y", y);
    T sum = 0;
    for (Index i = 0; i < x.size(); ++i) {
      sum += y[i] - x[i];
      if (x[i] == 0) continue;
      const T ratio = x[i] / y[i];
      const bool in_range = ratio > 0 && detail::is_finite(ratio);
      sum += x[i] * (in_range ? T(log(ratio)) : T(log(x[i]) - log(y[i])));
    }
    return sum;
  }

  Vector<T> step_from(const Vector<T>& x, const Vector<T>& g, const T& gamma) const override {
    using std::exp;
    require_non_negative("x", x);
    // Measured from the least gᵢ on the support of x, no factor overflows and one of them is 1.
    T least = infinity<T>();
    for (Index i = 0; i < x.size(); ++i) {
      if (x[i] > 0 && g[i] < least) least = g[i];
    }
    if (!detail::is_finite(least)) this->require("x.sum()").reject(0, "be positive");
    Vector<T> weights = x;
    for (Index i = 0; i < x.size(); ++i) {
      if (x[i] > 0) weights[i] *= exp(gamma * (least - g[i]));
    }
    return weights / weights.sum();
  }
};

}  // namespace optcheck
