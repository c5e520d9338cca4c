#include "properties/arithmetic/kernels.hpp"

namespace optcheck::detail {

template Index first_non_finite(const Vector<double>&);
template Index first_non_finite(const Matrix<double>&);
template double dot(const Vector<double>&, const Vector<double>&);
template double euclidean_norm(const Vector<double>&);
template Vector<double> times(const Matrix<double>&, const Vector<double>&);
template Vector<double> transpose_times(const Matrix<double>&, const Vector<double>&);
template double quadratic_form(const Matrix<double>&, const Vector<double>&);
template Vector<double> affine(const Matrix<double>&, const Vector<double>&, const Vector<double>&);
template Vector<double> soft_threshold(Vector<double>, const double&);
template Vector<double> project_on_simplex(Vector<double>, const double&);
template double log_sum_exp(const Vector<double>&);
template Vector<double> softmax(const Vector<double>&);

}  // namespace optcheck::detail
