#pragma once

#include "properties/problems/composite.hpp"

// Use:
//
//   const auto problem = compact_problem(given);
//   check.at_most(problem.R, problem.C.D);

namespace optcheck::properties {

/// Minimise a smooth f over a set C: the composite problem whose r is the indicator of C.
template <class T>
struct ConstrainedProblem : CompositeProblem<T> {
  Set<T> C;
};

template <class T>
ConstrainedProblem<T> constrained_problem(Given<T>& given, const Space<T>& space, const Set<T>& C,
                                          const As<Number<T>>& mu_over_L) {
  return {composite_problem(given, space, indicator(given, space, C), mu_over_L), C};
}

/// Over a compact set of the given kind.
template <class T>
ConstrainedProblem<T> compact_problem(Given<T>& given, std::string_view kind,
                                      const As<Number<T>>& mu_over_L) {
  const Space<T> space = any_space(given);
  const Set<T> C = set_of_kind(given, space, kind);
  given.let("D", C.D);
  return constrained_problem(given, space, C, mu_over_L);
}

/// Over any compact set of the library.
template <class T>
ConstrainedProblem<T> compact_problem(Given<T>& given) {
  const std::string_view kind = given.choice("C", {"box", "l1 ball", "l2 ball", "simplex"});
  return compact_problem(given, kind, any_mu(given));
}

}  // namespace optcheck::properties
