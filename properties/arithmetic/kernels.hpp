#pragma once

#include <optcheck/detail/numerics.hpp>
#include <optcheck/detail/products.hpp>
#include <optcheck/detail/validate.hpp>

// The loops over a vector that every function and method calls. They are compiled once, optimised
// for speed: Eigen's product alone takes each file that expands it over a second.
namespace optcheck::detail {

extern template Index first_non_finite(const Vector<double>&);
extern template Index first_non_finite(const Matrix<double>&);
extern template double dot(const Vector<double>&, const Vector<double>&);
extern template double euclidean_norm(const Vector<double>&);
extern template Vector<double> times(const Matrix<double>&, const Vector<double>&);
extern template Vector<double> transpose_times(const Matrix<double>&, const Vector<double>&);
extern template double quadratic_form(const Matrix<double>&, const Vector<double>&);
extern template Vector<double> affine(const Matrix<double>&, const Vector<double>&,
                                      const Vector<double>&);
extern template Vector<double> soft_threshold(Vector<double>, const double&);
extern template Vector<double> project_on_simplex(Vector<double>, const double&);
extern template double log_sum_exp(const Vector<double>&);
extern template Vector<double> softmax(const Vector<double>&);

}  // namespace optcheck::detail
