#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/prox/proximable.hpp>

namespace optcheck {

/// r(x) = λ‖x‖₂. Its prox moves the whole vector toward 0 by αλ.
template <class T>
class L2Norm final : public Proximable<T> {
 public:
  explicit L2Norm(T lambda) : Proximable<T>("L2Norm"), lambda_(std::move(lambda)) {
    this->require("lambda").non_negative(lambda_);
  }

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * detail::euclidean_norm(x); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return detail::shrink_length<T>(v, alpha * lambda_);
  }

  T lambda_;
};

}  // namespace optcheck
