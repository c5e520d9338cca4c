#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optcheck/detail/products.hpp>

namespace optcheck::detail {

template <class T>
int sign(const T& value) {
  return static_cast<int>(value > 0) - static_cast<int>(value < 0);
}

/// ‖x‖₂, also where the squares would overflow or underflow.
template <class T>
T euclidean_norm(const Vector<T>& x) {
  using std::sqrt;
  const T squares = dot(x, x);
  if constexpr (std::is_floating_point_v<T>) {
    if (!std::isnormal(squares * epsilon<T>())) {
      const T largest = x.cwiseAbs().maxCoeff();
      return largest == 0 ? largest : largest * (x / largest).norm();
    }
  }
  return sqrt(squares);
}

/// x/‖x‖₂, and 0 at 0.
template <class T>
Vector<T> direction_of(const Vector<T>& x) {
  const T length = euclidean_norm(x);
  return length == 0 ? x : Vector<T>(x / length);
}

/// Moves each coordinate toward 0 by `amount`, and not past it.
template <class T>
Vector<T> soft_threshold(Vector<T> x, const T& amount) {
  const T lowest = -amount;
  if constexpr (std::is_floating_point_v<T>) {
    x -= x.cwiseMax(lowest).cwiseMin(amount);
  } else {
    for (T& entry : x) entry -= std::clamp(entry, lowest, amount);
  }
  return x;
}

/// Moves x toward 0 by the distance `amount`, and not past it.
template <class T>
Vector<T> shrink_length(const Vector<T>& x, const T& amount) {
  const T length = euclidean_norm(x);
  if (length <= amount) return Vector<T>::Zero(x.size());
  return x * T((length - amount) / length);
}

/// The nearest point to x with no negative entry and the sum `total` ≥ 0: max(x − θ, 0).
template <class T>
Vector<T> project_on_simplex(Vector<T> x, const T& total) {
  // With the largest entry at 0, the entries that survive are as small as `total`, however far x
  // is.
  x.array() -= T(x.maxCoeff());
  Vector<T> sorted = x;
  std::sort(sorted.begin(), sorted.end(), std::greater<>());
  T excess = -total;
  T theta = excess;
  for (Index kept = 1; kept < x.size() && sorted[kept] > theta; ++kept) {
    excess += sorted[kept];
    theta = excess / T(kept + 1);
  }
  for (T& entry : x) entry = entry > theta ? T(entry - theta) : T(0);
  return x;
}

/// exp(zᵢ − max z): no entry overflows, and one is 1.
template <class T>
Vector<T> shifted_exponentials(Vector<T> z) {
  using std::exp;
  const T largest = z.maxCoeff();
  for (T& entry : z) entry = exp(entry - largest);
  return z;
}

template <class T>
T log_sum_exp(const Vector<T>& z) {
  using std::log;
  return z.maxCoeff() + log(shifted_exponentials(z).sum());
}

/// The gradient of log_sum_exp.
template <class T>
Vector<T> softmax(const Vector<T>& z) {
  const Vector<T> weights = shifted_exponentials(z);
  return weights / weights.sum();
}

}  // namespace optcheck::detail
