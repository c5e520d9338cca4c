#include "properties/arithmetic/svd.hpp"

namespace optcheck::detail {

template Svd<double> svd(const Matrix<double>&, bool);
template Svd<properties::Real> svd(const Matrix<properties::Real>&, bool);
template double squared_spectral_norm(const Matrix<double>&);

}  // namespace optcheck::detail
