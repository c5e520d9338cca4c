#pragma once

#include "grading/methods/problem.hpp"

namespace optcheck::grading::detail {

/// Backtracking as a student writes it, with one mistake. The right test is
/// f(y) ≤ f(x) + ⟨∇f(x), y − x⟩ + (L/2)‖y − x‖², and L grows until it is met.
class FaultySearch {
 public:
  FaultySearch(SearchFault fault, const Problem& problem, double growth)
      : fault_(fault),
        problem_(problem),
        growth_(growth),
        L_(problem.data.at("L0").numbers(0, 0)) {}

  /// The proximal gradient step from x, at which the gradient is g.
  Plain step_from(const Plain& x, const Plain& g);

 private:
  bool accepts(const Plain& x, const Plain& g, const Plain& y) const;

  SearchFault fault_;
  const Problem& problem_;
  double growth_;
  double L_;
};

}  // namespace optcheck::grading::detail
