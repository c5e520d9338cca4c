#include "properties/arithmetic/svd.hpp"

#include "properties/arithmetic/scalars.hpp"

namespace optcheck::detail {

OPTCHECK_FOR_DOUBLE template Svd<double> svd(const Matrix<double>&, bool);
OPTCHECK_FOR_DOUBLE template double squared_spectral_norm(const Matrix<double>&);
#ifndef OPTCHECK_DOUBLE_ONLY
template Svd<properties::Real> svd(const Matrix<properties::Real>&, bool);
#endif

}  // namespace optcheck::detail
