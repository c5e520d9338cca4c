#pragma once

#include <vector>

#include "grading/theory/interval.hpp"

namespace optcheck::grading::detail {

/// at² + bt + c.
struct Parabola {
  mpq_class a = 0;
  mpq_class b = 0;
  mpq_class c = 0;

  template <class Number>
  Number at(const Number& t) const {
    return (Number(a) * t + Number(b)) * t + Number(c);
  }
  mpq_class slope(const mpq_class& t) const { return 2 * a * t + b; }
};

/// An end of an interval of the line. Nothing stands for −∞ or +∞.
using End = std::optional<mpq_class>;

/// A continuous function of one variable that is made of parabolas with rational coefficients and
/// knots, and is +∞ outside a closed interval.
struct Parabolas {
  std::vector<mpq_class> knots{};
  std::vector<Parabola> pieces{Parabola()};  ///< One more than the knots.
  End lowest{};
  End highest{};

  bool has_domain() const { return lowest || highest; }
  bool is_zero() const;
  bool is_empty() const { return lowest && highest && *lowest > *highest; }

  Interval at(const Interval& t) const;
  /// The slopes just to the left and to the right, which are ∓∞ at the ends of the domain.
  std::pair<Interval, Interval> slopes(const mpq_class& t) const;
  /// Holds the subgradient that is nearest 0, at whichever point of `t`.
  Interval least_slope(const Interval& t) const;
  /// Nothing if it is not bounded below.
  std::optional<mpq_class> minimiser() const;

  /// Within the domain: the extremes of the second derivative, and of the jumps of the first.
  struct Bends {
    mpq_class least_curvature;
    mpq_class greatest_curvature;
    mpq_class least_jump = 0;
    mpq_class greatest_jump = 0;
  };
  Bends bends() const;
  /// Nothing if the slopes are not bounded.
  std::optional<mpq_class> steepest() const;
};

Parabolas operator+(const Parabolas& f, const Parabolas& g);
/// These throw Unsettled for a degree above 2, a crossing at an irrational point, or a domain that
/// makes the result −∞.
Parabolas operator*(const Parabolas& f, const Parabolas& g);
Parabolas larger(const Parabolas& f, const Parabolas& g);

}  // namespace optcheck::grading::detail
