#pragma once

#include <Eigen/Core>
#include <limits>
#include <type_traits>

namespace optcheck {

using Index = Eigen::Index;

template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

/// A function of a matrix takes it as a Vector: its columns, one after another.
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

/// The dimension of a function or set that is defined on every ℝⁿ.
inline constexpr Index any_dimension = -1;

/// A parameter that is converted to X and takes no part in deducing the scalar type.
template <class X>
using As = std::type_identity_t<X>;

template <class T>
T epsilon() {
  return std::numeric_limits<T>::epsilon();
}

template <class T>
T infinity() {
  return T(std::numeric_limits<double>::infinity());
}

}  // namespace optcheck
