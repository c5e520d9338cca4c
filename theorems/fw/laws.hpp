#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   const auto problem = frank_wolfe_problem(given, K);
//   check.at_most(problem.gap(run::frank_wolfe(problem, K)[K]),
//                 frank_wolfe_bound(problem.L, problem.C.D, K));

// For a course's own claims in C++. The claim fw.rate-sharp is stated in a theorem file.

namespace optcheck::theorems {

template <class T>
Number<T> frank_wolfe_bound(const Number<T>& L, const Number<T>& D, const As<Number<T>>& k) {
  return 2 * L * square(D) / (k + 2);
}

}  // namespace optcheck::theorems
