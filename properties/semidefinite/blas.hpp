#pragma once

// The three routines of BLAS and LAPACK that the solvers use, on square or tall matrices that are
// stored by columns. OpenBLAS is opened at the first call.

namespace optcheck::properties::detail::blas {

/// C = AᵀB, where A has `rows` columns and B has `columns`, each of that length.
void inner_products(const double* A, const double* B, double* C, int rows, int columns, int length);

/// Overwrites the upper triangle of A with the U for which UᵀU = A. Fails unless A is definite.
bool factor(double* A, int side);

/// Overwrites b with the solution of UᵀUx = b.
void solve_factored(const double* U, double* b, int side);

}  // namespace optcheck::properties::detail::blas
