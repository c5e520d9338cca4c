#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const Scalar bound = mirror_bound(square(p.R) / 2, 1 / p.L, K);

// For a course's own claims in C++. The claim mirror.rate is stated in a theorem file.

namespace optcheck::theorems {

/// For the gap at the mean of x₁ … x_k.
template <class T>
Number<T> mirror_bound(const Number<T>& V0, const Number<T>& gamma, const As<Number<T>>& k) {
  return V0 / (gamma * k);
}

}  // namespace optcheck::theorems
