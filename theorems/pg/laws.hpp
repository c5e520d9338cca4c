#pragma once

#include "properties/theorem.hpp"

// Use:
//
//   sublinear(check, p, 1 / p.L, run::proximal_gradient(p, 1 / p.L, K));

namespace optcheck::theorems {

// The laws that the applications and the assignments share with the general theorems.

template <class T>
Number<T> sublinear_bound(const Number<T>& R, const Number<T>& alpha, const As<Number<T>>& k) {
  return square(R) / (2 * alpha * k);
}

template <class T>
void monotone(Check<T>& check, const CompositeProblem<T>& p, const Number<T>& alpha,
              const Run<T>& x) {
  Number<T> before = p.phi(x[0]);
  for (const auto k : check.each(1, x.size() - 1)) {
    const Number<T> after = p.phi(x[k]);
    const Point<T> G = (x[k - 1] - x[k]) / alpha;
    check.at_most(alpha / 2 * squared_norm(G), before - after);
    before = after;
  }
}

template <class T>
void sublinear(Check<T>& check, const CompositeProblem<T>& p, const Number<T>& alpha,
               const Run<T>& x) {
  const Number<T> R2 = square(p.R);
  const Number<T> twice_alpha = 2 * alpha;
  Number<T> gaps;
  for (const auto k : check.each(1, x.size() - 1)) {
    const Number<T> gap = p.gap(x[k]);
    gaps += gap;
    check.step("the telescoped sum")
        .at_most(gaps, (R2 - squared_distance(x[k], p.x_star)) / twice_alpha);
    check.step("the last iterate is the best").at_most(k * gap, gaps);
    check.at_most(gap, sublinear_bound(p.R, alpha, k));
  }
}

}  // namespace optcheck::theorems
