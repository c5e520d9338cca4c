#pragma once

#include "properties/data/instance.hpp"
#include "properties/language/theorem.hpp"
#include "properties/semidefinite/guarantee.hpp"

// One inequality of a theorem, at one k and one value of each number, as a worst-case program.

namespace optcheck::properties::detail::thm {

/// Values for a theorem's numbers and for R, by name, as they are typed: "1/L".
using Assignments = std::map<std::string, std::string>;

struct Target {
  int assertion = 0;
  int fact = 0;
  int k = 0;
  bool is_balanced = false;  ///< Its sides are those of its Balance.
  /// The program is only to find an instance that breaks it, so it needs no ratio. Then an equation
  /// stands for its ≤, or with `is_converse` for its ≥.
  bool is_for_instance = false;
  bool is_converse = false;
};

/// The values that the numbers were given do not meet a hypothesis.
struct UnmetHypothesis : InputError {
  UnmetHypothesis(const std::string& message, std::string which,
                  std::map<std::string, Rational> numbers, Rational excess)
      : InputError(message),
        which(std::move(which)),
        numbers(std::move(numbers)),
        excess(std::move(excess)) {}

  std::string which;  ///< Tells it from the other facts and limits.
  std::map<std::string, Rational> numbers;
  Rational excess;
};

/// The measure is the smaller side, and "scale" says that the larger is at most 1. Every other
/// inequality is homogeneous, so multipliers give smaller ≤ λ·larger, with λ that of "scale".
struct Program {
  Inequalities inequalities;

  /// The sides are norms, and the program is of their squares.
  bool is_squared = false;
  /// An irrational number has been rounded to 70 bits.
  bool is_rounded = false;
  /// A side is never negative, by its form. Otherwise λ ≤ 1 does not give smaller ≤ larger.
  bool has_sign = false;
  /// The part of the larger side that is a number whatever the problem: 1/(2αk) in R²/(2αk).
  Rational factor = 1;
  /// The value that each free number was given, and R if it had to have one.
  std::map<std::string, Rational> numbers;
  /// The hypotheses that a program cannot state, each with the reason. Its value may then be above
  /// the worst case.
  std::set<std::string> left_out;

  // What it takes to make a problem of a solution. Each is by symbol, of the theorem
  // with_terms.
  std::map<int, std::vector<Sample>> samples;
  std::map<int, std::pair<Rational, Rational>> curvatures;  ///< μ and L.
  std::map<int, Coefficients> points;
  std::map<std::pair<int, int>, Coefficients> terms;  ///< Of sequences of any points.
  std::map<int, int> last_terms;  ///< Of each sequence of points or functions, so far.
  using Images = std::vector<std::pair<Coefficients, Coefficients>>;
  std::map<int, std::array<Images, 2>> images;  ///< Of a matrix: (u, Au), and then (v, Aᵀv).
  std::map<int, Rational> norms;
  /// The unknown scalar that multiplies every constant, if there is any.
  std::optional<int> unit;
  std::optional<Form> radius_squared;  ///< If R has been made a bound on the distance.

  /// Two runs that are compared have twin points. These are the inequalities that join no others.
  std::set<std::string> among_twins;
};

/// Throws InputError with the reason if the inequality is not linear in function values and inner
/// products, or a value does not meet the hypotheses.
Program program_of(const Theorem& stated, const Target& target, const Assignments& assignments);

/// The same, but if no values are given and the usual ones fail a hypothesis, it tries others.
Program program_meeting_hypotheses(const Theorem& theorem, const Target& target,
                                   const Assignments& given);

/// "L = 1, alpha = 1/2".
std::string numbers_text(const std::map<std::string, Rational>& numbers);

}  // namespace optcheck::properties::detail::thm
