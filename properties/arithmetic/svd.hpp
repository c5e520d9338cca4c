#pragma once

#include <optcheck/detail/svd.hpp>

#include "properties/arithmetic/real.hpp"

// The decomposition is the slowest thing to compile, so it is compiled once for each scalar.
namespace optcheck::detail {

extern template Svd<double> svd(const Matrix<double>&, bool);
extern template Svd<properties::Real> svd(const Matrix<properties::Real>&, bool);
extern template double squared_spectral_norm(const Matrix<double>&);

}  // namespace optcheck::detail
