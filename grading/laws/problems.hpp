#pragma once

#include "grading/laws/vocabulary.hpp"

// Problems with a planted optimum, whose oracles each fit on a line that a student can paste.

namespace optcheck::grading::detail {

/// f(x) = xᵀAx/2 + ⟨b, x⟩ + w·Σ ln cosh xᵢ, fitted so that its gradient at `at.x` is `at.g`.
struct SmoothPart {
  SmoothPart(Draws& given, const Attempt& attempt, const Tangent<double>& at,
             bool is_strongly_convex);

  Value grad;
  Smooth<double> f;

 private:
  struct Terms;
  SmoothPart(Draws& given, const Attempt& attempt, const Terms& terms);
};

/// P_α for λ‖·‖₁.
Value soft_threshold_oracle(const Attempt& attempt, int n, double lambda);

struct CompositeExercise {
  CompositeProblem<double> p;
  Value grad;
  Value prox;
};
CompositeExercise composite_exercise(Draws& given, const Attempt& attempt, bool is_strongly_convex);

struct ConstrainedExercise {
  ConstrainedProblem<double> p;
  Value grad;
  Value lmo;
};

/// Over a "box", or an "l2 ball" or "simplex" of size 1.
ConstrainedExercise constrained_exercise(Draws& given, const Attempt& attempt,
                                         std::string_view set);

}  // namespace optcheck::grading::detail
