#pragma once

#include "properties/proofs/guarantee.hpp"
#include "properties/proofs/sdp.hpp"

namespace optcheck::properties::detail {

/// Values of the unknowns that satisfy the inequalities, up to the solver's accuracy.
struct Configuration {
  Matrix<double> vectors;  ///< As columns.
  Vector<double> scalars;

  Vector<double> vector(const Coefficients& coefficients) const;
  double value(const Form& form) const;
};

struct Estimate {
  Multipliers multipliers;  ///< The scalars cancel exactly. The rest is for flaw_in to judge.
  Rational bound;
  Configuration worst;
};

/// The largest measure that the inequalities allow, as a semidefinite program in their multipliers.
///
/// An interior-point solver needs room on every side, and equations have none. So the equations
/// that make the scalars cancel are solved exactly beforehand, each for one multiplier. The inner
/// products of a vector whose square occurs nowhere are free too, and count as scalars.
class Estimation {
 public:
  Estimation(const Inequalities& inequalities, const Rational& mu);

  /// From the nearest to the optimum to the safest. There are none if the solver finds no bound.
  std::vector<Estimate> solve() const;

 private:
  struct Constraint {
    const std::string* name;
    Rational constant;
    Coefficients scalars;
    Matrix<double> matrix;
  };

  /// multiplier[pivot] + Σ others·multiplier = total.
  struct Equation {
    Coefficients others;
    Rational total;
    Coefficients origin;  ///< As a combination of the equations of the single scalars.
    int pivot = -1;
  };

  Coefficients in_own_basis(const Coefficients& vector) const;
  Constraint split(const std::string* name, const Form& form) const;
  int scalar_for(int free_vector, int other) const {
    return scalars_ + free_vector * vectors_ + other;
  }
  void drop_slack_constraints();
  bool eliminate();
  void assemble();
  Estimate estimate_from(const SemidefiniteSolution& solution) const;
  Configuration configuration(const SemidefiniteSolution& solution) const;

  int vectors_;
  int scalars_;
  /// The solver works with g − μx for each gradient g. Near a strongly convex minimiser that is
  /// small, and would otherwise be lost in the difference of two vectors that are not.
  std::vector<Coefficients> basis_;

  std::vector<int> place_;  ///< Of each vector in the matrix, or −1 if it is free.
  int side_ = 0;
  Constraint measure_;
  std::vector<Constraint> constraints_;
  std::vector<std::pair<int, std::vector<Constraint>>>
      dropped_;  ///< With the scalar that satisfies them. The last dropped is first.
  std::vector<Equation> equations_;
  std::vector<int> unknowns_;  ///< The constraints whose multipliers the solver chooses.
  std::optional<SemidefiniteProgram> program_;
};

}  // namespace optcheck::properties::detail
