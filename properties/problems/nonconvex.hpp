#pragma once

#include "properties/problems/composite.hpp"

// Use:
//
//   const Smooth<T> f = nonconvex_function(given, space);
//   check.at_most(f(x - f.gradient(x) / f.L), f(x));

// Functions that lack convexity, for the claims that say what happens without it.
namespace optcheck::properties {

/// An L-smooth function that is not convex: a quadratic with a negative eigenvalue, or a wave.
template <class T>
Smooth<T> nonconvex_function(Given<T>& given, const Space<T>& space);

/// A composite problem whose f is not convex, and whose x* is a local minimiser only.
template <class T>
CompositeProblem<T> locally_minimised_problem(Given<T>& given);

/// λ times the number of non-zero coordinates. Its prox is hard thresholding.
template <class T>
Regulariser<T> l0_regulariser(Given<T>& given, const Space<T>& space);

}  // namespace optcheck::properties
