#pragma once

#include "properties/arithmetic/real.hpp"

namespace optcheck::properties::detail {

/// A⁻¹B for a small positive definite A, by elimination.
template <class T>
Matrix<T> solve_definite(Matrix<T> A, Matrix<T> B);

/// The weights λ ≥ 0, Σλ = 1 that minimise λᵀQλ/2 − ⟨b, λ⟩, for a positive semidefinite Q. An
/// active-set method, so it ends at the full working precision.
template <class T>
Vector<T> minimise_over_simplex(const Matrix<T>& Q, const Vector<T>& b);

}  // namespace optcheck::properties::detail
