#pragma once

#include "properties/drawing/problem.hpp"

// The hardest problem for Frank–Wolfe is built against the steps of the method, at a diameter of
// its own. This fits it to a theorem, whatever that calls its step and however it gives its
// diameter.

namespace optcheck::properties::detail::thm {

/// The weight of a linear oracle's answer in x[k+1], as a formula in k. Nothing if no recurrence
/// has one, or it depends on the points.
std::optional<Node> step_towards_oracle(const Theorem& theorem);

/// C becomes s·C, and f becomes s²·f(·/s), which keeps L and μ.
template <class T>
void dilate(Problem<T>& problem, int function, int set, const Number<T>& s);

}  // namespace optcheck::properties::detail::thm
