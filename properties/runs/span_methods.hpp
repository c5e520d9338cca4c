#pragma once

#include "properties/runs/runs.hpp"

// Use:
//
//   const auto iterates = span_method(given, {p.f, p.x_star, false}, K);

namespace optcheck::properties {

/// What a span method may know of the function that it runs on, from x₀ = 0.
template <class T>
struct SpanTarget {
  Smooth<T> f;  ///< Its gradient may be a subgradient. 1/f.L sets the scale of the steps.
  Point<T> x_star;
  bool is_quadratic;
};

/// x₀ … x_K of a drawn method whose x_{i+1} lies in the span of the first i + 1 (sub)gradients: the
/// library's, a random one, an inexact proximal point method with every inner step counted, or the
/// point of the span that is nearest to x* or lowest.
template <class T>
Run<T> span_method(Given<T>& given, const SpanTarget<T>& target, const Count<T>& K);

}  // namespace optcheck::properties
