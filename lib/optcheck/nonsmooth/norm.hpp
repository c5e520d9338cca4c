#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>

// Use:
//
//   const Eigen::VectorXd g = Norm(1.0).subgradient(x);
//
// For the largest magnitude of an entry, give `p` = infinity<T>().
//
// Rockafellar, Convex Analysis, 1970, section 23.

namespace optcheck {

/// f(x) = ‖x‖_p for 1 ≤ p ≤ ∞. ∂f(x) = {g : ‖g‖_q ≤ 1, ⟨g, x⟩ = ‖x‖_p}, where 1/p + 1/q = 1.
template <class T>
class Norm final : public ConvexFunction<T> {
 public:
  explicit Norm(T p) : ConvexFunction<T>("Norm"), p_(std::move(p)) {
    if (!(p_ >= 1)) this->require("p").reject(p_, "be from 1 to infinity");
  }

 private:
  T value_at(const Vector<T>& x) const override {
    using std::abs, std::pow;
    if (p_ == 1) return x.cwiseAbs().sum();
    if (p_ == 2) return detail::euclidean_norm(x);
    T largest = x.cwiseAbs().maxCoeff();
    if (largest == 0 || !detail::is_finite(p_)) return largest;
    T sum = 0;
    for (const T& entry : x) sum += pow(abs(entry) / largest, p_);
    return largest * pow(sum, 1 / p_);
  }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    if (p_ == 1) return extreme_of_l1(x, d);
    // ∂f(0) is the dual ball, and its farthest point along d is a subgradient at d.
    const Vector<T>& at = (x.array() == T(0)).all() ? d : x;
    if (p_ == 2) return detail::direction_of(at);
    return detail::is_finite(p_) ? gradient(at) : extreme_of_max_norm(at, d);
  }

  static Vector<T> extreme_of_l1(const Vector<T>& x, const Vector<T>& d) {
    Vector<T> g(x.size());
    for (Index i = 0; i < x.size(); ++i) g[i] = detail::sign(x[i] == 0 ? d[i] : x[i]);
    return g;
  }

  static Vector<T> extreme_of_max_norm(const Vector<T>& x, const Vector<T>& d) {
    using std::abs;
    const auto rank = [&](Index i) {
      return std::pair<T, T>(abs(x[i]), detail::sign(x[i]) * d[i]);
    };
    Index best = 0;
    for (Index i = 1; i < x.size(); ++i) {
      if (rank(i) > rank(best)) best = i;
    }
    return Vector<T>::Unit(x.size(), best) * T(detail::sign(x[best]));
  }

  Vector<T> gradient(Vector<T> x) const {
    using std::abs, std::pow;
    const T norm = value_at(x);
    if (norm == 0) return x;
    for (T& entry : x) entry = detail::sign(entry) * pow(abs(entry) / norm, p_ - 1);
    return x;
  }

  T p_;
};

}  // namespace optcheck
