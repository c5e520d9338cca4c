#pragma once

#include <optcheck/core/oracle.hpp>

// For a function of your own, derive from SmoothFunction. quadratic.hpp is a short example.

namespace optcheck {

/// A differentiable function. Implement value_at and gradient_at; they get validated arguments.
template <class T>
class SmoothFunction : public Oracle<T> {
 public:
  T value(const Vector<T>& x) const {
    this->require_point("x", x);
    return value_at(x);
  }

  Vector<T> gradient(const Vector<T>& x) const {
    this->require_point("x", x);
    return gradient_at(x);
  }

 protected:
  using Oracle<T>::Oracle;

 private:
  virtual T value_at(const Vector<T>& x) const = 0;
  virtual Vector<T> gradient_at(const Vector<T>& x) const = 0;
};

}  // namespace optcheck
