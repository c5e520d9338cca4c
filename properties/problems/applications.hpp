#pragma once

#include "properties/problems/composite.hpp"

// Use:
//
//   const auto lasso = lasso_problem(given);
//   const auto iterates = run::fista(lasso, K);

// The lectures' applications, each exactly of its textbook form, with data fitted so that a drawn
// x* is optimal.
namespace optcheck::properties {

/// ‖Ax − b‖²/(2m) + λ‖x‖₁, with the spectrum of AᵀA/m in [μ, L].
template <class T>
CompositeProblem<T> lasso_problem(Given<T>& given);

/// The mean of log(1 + exp(−bᵢ⟨aᵢ, x⟩)), plus λ‖x‖₁.
template <class T>
CompositeProblem<T> logistic_problem(Given<T>& given);

/// Softmax regression with two or three classes, plus λ‖W‖₁.
template <class T>
CompositeProblem<T> softmax_problem(Given<T>& given);

/// ‖P_Ω(X − M)‖²/2 + λ‖X‖_*.
template <class T>
CompositeProblem<T> matrix_completion_problem(Given<T>& given);

}  // namespace optcheck::properties
