#pragma once

#include <optcheck/prox/proximable.hpp>

// Use:
//
//   const auto gradient_descent = proximal_gradient(f, Zero<double>(), x0, 1 / L);
//
// It stands in for the regulariser of a problem that has none.

namespace optcheck {

/// r(x) = 0. Its prox is the identity.
template <class T>
class Zero final : public Proximable<T> {
 public:
  Zero() : Proximable<T>("Zero") {}

 private:
  T value_at(const Vector<T>& /*x*/) const override { return T(0); }
  Vector<T> prox_at(const Vector<T>& v, const T& /*alpha*/) const override { return v; }
};

}  // namespace optcheck
