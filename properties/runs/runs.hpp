#pragma once

#include "properties/problems/mirror.hpp"

// Use:
//
//   const auto iterates = run::proximal_gradient(p, 1 / p.L, K);
//   check.at_most(p.gap(iterates[K]), p.gap(p.x0));

namespace optcheck::properties {

template <class T>
using Run = Sequence<Point<T>>;

/// The iterates x₀ … x_K of the methods under test.
namespace run {

/// Of any method. `noise` is the size of the terms, other than x itself, that one step combines.
template <class T>
Run<T> iterates(const Given<T>& given, Iterates<T> method, const As<Count<T>>& K, Size<T> noise);

/// Of any method on a composite problem whose steps are about α.
template <class T>
Run<T> iterates(const CompositeProblem<T>& p, Iterates<T> method, const As<Number<T>>& alpha,
                const As<Count<T>>& K) {
  const Size<T> noise = p.r.sizes.length + alpha.magnitude() * p.f.sizes.of_gradient(p.x0);
  return iterates(p.f.given(), std::move(method), K, noise);
}

template <class T>
Run<T> proximal_gradient(const CompositeProblem<T>& p, const As<Number<T>>& alpha,
                         const As<Count<T>>& K);

/// The three accelerated methods take their constants from p.L and p.mu.
template <class T>
Run<T> fista(const CompositeProblem<T>& p, const As<Count<T>>& K);
template <class T>
Run<T> fista_simple(const CompositeProblem<T>& p, const As<Count<T>>& K);
template <class T>
Run<T> fista_strong(const CompositeProblem<T>& p, const As<Count<T>>& K);

template <class T>
Run<T> frank_wolfe(const ConstrainedProblem<T>& p, const As<Count<T>>& K);

template <class T>
Run<T> mirror_descent(const ConstrainedProblem<T>& p, const Mirror<T>& map,
                      const As<Number<T>>& gamma, const As<Count<T>>& K);

template <class T>
Run<T> mirror_descent(const NonsmoothProblem<T>& p, const Mirror<T>& map,
                      const As<Number<T>>& gamma, const As<Count<T>>& K);

/// Projected, if the problem has a set.
template <class T>
Run<T> subgradient(const NonsmoothProblem<T>& p, const StepRule<T>& rule, const As<Count<T>>& K);

template <class T>
Run<T> subgradient(const NonsmoothProblem<T>& p, const Sequence<Number<T>>& steps);

}  // namespace run

/// best[k] is the least gap over x₀ … x_{k−1}, for k from 1 to the last iterate's number.
template <class Problem, class T>
Sequence<Number<T>> best_gaps(const Problem& p, const Run<T>& x) {
  Sequence<Number<T>> best;
  best.push_back({infinity<T>(), 0});
  for (int k = 1; k < x.size(); ++k) best.push_back(min(best[k - 1], p.gap(x[k - 1])));
  return best;
}

/// The mean of x_first … x_last.
template <class T>
Point<T> mean(const Run<T>& x, const As<Count<T>>& first, const As<Count<T>>& last) {
  Point<T> sum = x[first];
  for (int k = first.index() + 1; k <= last.index(); ++k) sum += x[k];
  return sum / (last - first + 1);
}

/// How often a problem's gradient and prox have been asked for.
struct Calls {
  int gradient = 0;
  int prox = 0;
};

/// The same problem, counting into `calls`, which must outlive it.
template <class T>
CompositeProblem<T> counting(CompositeProblem<T> p, Calls& calls);

}  // namespace optcheck::properties
