#pragma once

#include <functional>
#include <optcheck/core/handle.hpp>
#include <optcheck/methods/iterates.hpp>
#include <optcheck/methods/step_rules.hpp>
#include <optcheck/mirror/mirror_map.hpp>
#include <optcheck/nonsmooth/calculus.hpp>
#include <optcheck/prox/block_sum.hpp>
#include <optcheck/prox/group_l2_norm.hpp>
#include <optcheck/sets/convex_set.hpp>
#include <optcheck/smooth/masked_squares.hpp>
#include <optional>

#include "properties/arithmetic/real.hpp"

// Use:
//
//   const auto r = given.code().zero();  // The library's, unless other code is on trial.

namespace optcheck::properties {

/// The code under test: one factory for each class and method of the library, with the same
/// arguments. Claims build everything through it, so replacing a member puts other code on trial.
template <class T>
struct Implementation {
  template <class Result, class... Arguments>
  using Factory = std::function<Result(const Arguments&...)>;
  using Smooth = Handle<SmoothFunction<T>>;
  using Convex = Handle<ConvexFunction<T>>;
  using Subgradients = Handle<SubgradientOracle<T>>;
  using Prox = Handle<Proximable<T>>;
  using Set = Handle<ConvexSet<T>>;
  using Map = Handle<MirrorMap<T>>;

  Factory<Smooth, Matrix<T>, Vector<T>> quadratic;
  Factory<Smooth, Matrix<T>, Vector<T>> least_squares;
  Factory<Smooth, Matrix<T>, Vector<T>> logistic;
  Factory<Smooth, Matrix<T>, std::vector<Index>, Index> softmax;
  Factory<Smooth, Matrix<T>, Vector<T>, T> huber;
  Factory<Smooth, Matrix<T>, Vector<T>> log_sum_exp;
  Factory<Smooth, Matrix<T>, Mask> masked_squares;

  Factory<Convex, T> norm;
  Factory<Convex, Matrix<T>, Vector<T>> max_affine;
  Factory<Convex, T, Convex> scaled;
  Factory<Convex, ConvexFunctions<T>> sum;
  Factory<Convex, ConvexFunctions<T>> maximum;
  Factory<Convex, Convex, Matrix<T>, Vector<T>> affine_composition;

  Factory<Prox> zero;
  Factory<Prox, T> l1_norm;
  Factory<Prox, T> l2_norm;
  Factory<Prox, T> squared_l2_norm;
  Factory<Prox, T, T> elastic_net;
  Factory<Prox, T, Groups> group_l2_norm;
  Factory<Prox, T> max_entry;
  Factory<Prox, T, Index, Index> nuclear_norm;
  Factory<Prox, Set> indicator;
  Factory<Prox, std::vector<typename BlockSum<T>::Block>> block_sum;

  Factory<Set, Vector<T>, Vector<T>> box;
  Factory<Set, T> l2_ball;
  Factory<Set, T> l1_ball;
  Factory<Set, Index, T> simplex;

  Factory<Map, std::optional<Set>> euclidean_map;
  Factory<Map> entropy_map;

  Factory<StepRule<T>, T> constant_step;
  Factory<StepRule<T>, T, T, int> optimal_constant_step;
  Factory<StepRule<T>, T> constant_length_step;
  Factory<StepRule<T>, T, T> square_summable_step;
  Factory<StepRule<T>, T, T> diminishing_step;
  Factory<StepRule<T>, T> strongly_convex_step;

  Factory<Iterates<T>, Smooth, Prox, Vector<T>, T> proximal_gradient;
  Factory<Iterates<T>, Smooth, Prox, Vector<T>, T> fista;
  Factory<Iterates<T>, Smooth, Prox, Vector<T>, T> fista_simple;
  Factory<Iterates<T>, Smooth, Prox, Vector<T>, T, T> fista_strong;
  Factory<Iterates<T>, Subgradients, Vector<T>, StepRule<T>, std::optional<Set>> subgradient_method;
  Factory<Iterates<T>, Smooth, Handle<LinearOracle<T>>, Vector<T>> frank_wolfe;
  Factory<Iterates<T>, Smooth, Map, Vector<T>, T> mirror_descent;
  Factory<Iterates<T>, Subgradients, Map, Vector<T>, T> mirror_subgradient;
};

/// The solver library itself.
template <class T>
const Implementation<T>& library();

extern template const Implementation<Real>& library();

/// An implementation in both scalar types.
struct Subject {
  Implementation<double> in_double = library<double>();
  Implementation<Real> in_high_precision = library<Real>();
};

}  // namespace optcheck::properties
