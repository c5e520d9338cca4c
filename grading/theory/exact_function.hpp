#pragma once

#include <functional>
#include <map>

#include "grading/theory/parabolas.hpp"
#include "properties/language/syntax.hpp"

namespace optcheck::grading::detail {

/// A vector of intervals.
struct ExactPoint : std::vector<Interval> {
  using vector::vector;

  ExactPoint operator-() const;
  ExactPoint& operator+=(const ExactPoint& other);
  ExactPoint& operator-=(const ExactPoint& other) { return *this += -other; }
  std::string text() const;
};

/// Σᵢ fᵢ(xᵢ) + Σ_{i<j} cᵢⱼxᵢxⱼ, where each fᵢ is made of parabolas. Its class can be decided
/// exactly, since each coordinate reaches its extreme curvatures whatever the others are.
struct ExactFunction {
  std::vector<Parabolas> axes;
  std::map<std::pair<std::size_t, std::size_t>, mpq_class> products{};

  Interval at(const ExactPoint& x) const;
  /// The gradient of the products alone.
  ExactPoint coupling(const ExactPoint& x) const;
  ExactPoint slope(const ExactPoint& x) const;
  bool has_subgradient(const ExactPoint& x, const ExactPoint& g) const;
  ExactPoint prox(const ExactPoint& v, const Interval& alpha) const;

  bool is_proper() const;
  bool is_differentiable() const;
  bool is_convex_with(const mpq_class& mu) const;
  bool is_smooth_with(const mpq_class& L) const;
  bool is_lipschitz_with(const Interval& G) const;
};

ExactFunction operator+(ExactFunction f, const ExactFunction& g);

/// Gives the value of a name. Throws thm::Mistake if there is none.
using NumberNames = std::function<Interval(const properties::detail::thm::Term&)>;

/// These throw thm::Mistake for what is no such formula.
Interval number_of(const properties::detail::thm::Term& term, const NumberNames& names);
ExactFunction function_of(const properties::detail::thm::Term& term,
                          const std::vector<std::string>& variables, const NumberNames& names);

}  // namespace optcheck::grading::detail
