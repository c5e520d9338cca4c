#pragma once

#include <map>

#include "properties/kernel/exact.hpp"

namespace optcheck::properties::detail::kernel {

/// A combination of unknowns, with no coefficient that is 0.
template <class Unknown>
struct Sum {
  std::map<Unknown, Exact> terms{};

  Sum& add(const Unknown& unknown, const Exact& coefficient) {
    Exact& total = terms[unknown];
    total = total + coefficient;
    if (total.is_zero()) terms.erase(unknown);
    return *this;
  }
  Exact coefficient(const Unknown& unknown) const {
    return terms.contains(unknown) ? terms.at(unknown) : 0;
  }

  friend Sum operator+(Sum a, const Sum& b) {
    for (const auto& [unknown, coefficient] : b.terms) a.add(unknown, coefficient);
    return a;
  }
  friend Sum operator-(Sum a, const Sum& b) {
    for (const auto& [unknown, coefficient] : b.terms) a.add(unknown, -coefficient);
    return a;
  }
  friend Sum operator*(const Exact& factor, const Sum& a) {
    Sum multiple;
    for (const auto& [unknown, coefficient] : a.terms) multiple.add(unknown, factor * coefficient);
    return multiple;
  }
  bool operator==(const Sum&) const = default;
};

/// Of the unknown vectors 0, 1, ….
using Vec = Sum<int>;

/// (i, j) with 0 ≤ i ≤ j is the inner product of two unknown vectors, and (−1, j) the j-th unknown
/// scalar, such as a function's value.
using Monomial = std::pair<int, int>;
inline constexpr Monomial one{-1, -1};
using Form = Sum<Monomial>;

inline Form constant_form(const Exact& value) { return Form().add(one, value); }

inline bool is_number(const Form& form) { return form.terms.size() == form.terms.count(one); }

inline Form dot(const Vec& u, const Vec& v) {
  Form product;
  for (const auto& [i, a] : u.terms) {
    for (const auto& [j, b] : v.terms) product.add({std::min(i, j), std::max(i, j)}, a * b);
  }
  return product;
}

}  // namespace optcheck::properties::detail::kernel
