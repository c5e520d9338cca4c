#pragma once

#include <ostream>

#include "properties/arithmetic/text.hpp"
#include "properties/claims/check.hpp"

// Use:
//
//   RC_ASSERT(at_most(norm(r.prox(x) - r.prox(y)), norm(x - y)));
//   CHECK(equal(Vec::of(my_prox(v.value())), r.prox(v)));
//
// There is no tolerance to choose. A Scalar or a Vec knows the size of the terms that it was
// computed from, and the sides may differ by what rounding does to those. NaN passes no comparison.

namespace optcheck::testing {

using Scalar = properties::Number<double>;
using Vec = properties::Point<double>;

/// True or false, and printed with both of its sides.
struct Comparison {
  bool holds;
  std::string text;

  explicit operator bool() const { return holds; }
  friend std::ostream& operator<<(std::ostream& out, const Comparison& comparison) {
    return out << comparison.text;
  }
};

namespace detail {

template <class Side>
Comparison compared(const Side& left, const char* relation, const Side& right,
                    const auto& compare) {
  properties::detail::Ledger ledger;
  const properties::detail::Transcript transcript;
  properties::Check<double> check(ledger, &transcript);
  compare(check);
  const bool holds = ledger.breaches.empty();
  // A breach has its sides to as many digits as tell them apart.
  if (const auto sides = holds ? nullptr : ledger.breaches[0].sides;
      sides && !sides->excess.empty())
    return {false, sides->left + relation + sides->right + " is false, by " + sides->excess};
  return {holds, properties::text(left) + relation + properties::text(right)};
}

}  // namespace detail

inline Comparison at_most(const Scalar& left, const Scalar& right) {
  return detail::compared(left, " ≤ ", right, [&](auto& check) { check.at_most(left, right); });
}

inline Comparison equal(const Scalar& left, const Scalar& right) {
  return detail::compared(left, " = ", right, [&](auto& check) { check.equal(left, right); });
}

inline Comparison equal(const Vec& left, const Vec& right) {
  return detail::compared(left, " = ", right, [&](auto& check) { check.equal(left, right); });
}

}  // namespace optcheck::testing
