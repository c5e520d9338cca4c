// The loops over a vector that every function and method calls. Each file that uses one compiles
// its own copy; these are the optimised copies, which a program gets by linking them first.

#include <optcheck/detail/products.hpp>
#include <optcheck/detail/validate.hpp>

namespace optcheck::detail {

template Index first_non_finite(const Vector<double>&);
template Index first_non_finite(const Matrix<double>&);
template double dot(const Vector<double>&, const Vector<double>&);
template Vector<double> times(const Matrix<double>&, const Vector<double>&);
template Vector<double> transpose_times(const Matrix<double>&, const Vector<double>&);
template double quadratic_form(const Matrix<double>&, const Vector<double>&);
template Vector<double> affine(const Matrix<double>&, const Vector<double>&, const Vector<double>&);

}  // namespace optcheck::detail
