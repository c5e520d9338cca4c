#include "properties/arithmetic/svd.hpp"

namespace optcheck::detail {

template Svd<double> svd(const Matrix<double>&, bool);
template Svd<properties::Real> svd(const Matrix<properties::Real>&, bool);

}  // namespace optcheck::detail
