#pragma once

#include "properties/problems/constrained.hpp"

// Use:
//
//   const auto hard = frank_wolfe_problem(given, K);
//   const auto iterates = run::frank_wolfe(hard, K);

namespace optcheck::properties {

/// γᵢ of the Frank–Wolfe run that a problem is to be hard for.
template <class T>
using FrankWolfeSteps = std::function<Number<T>(int i)>;

/// A problem over any compact set; or else the family that is worst for K steps of Frank–Wolfe, a
/// simplex on which every step is led to a new vertex and none to x*.
template <class T>
ConstrainedProblem<T> frank_wolfe_problem(Given<T>& given, const Count<T>& K,
                                          const As<Number<T>>& mu_over_L,
                                          const As<FrankWolfeSteps<T>>& gamma);

/// For γᵢ = 2/(i + 2).
template <class T>
ConstrainedProblem<T> frank_wolfe_problem(Given<T>& given, const Count<T>& K) {
  return frank_wolfe_problem(given, K, any_mu(given), [](int i) { return Number<T>(2) / (i + 2); });
}

}  // namespace optcheck::properties
