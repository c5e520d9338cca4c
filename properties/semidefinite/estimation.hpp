#pragma once

#include <set>

#include "properties/semidefinite/sdp.hpp"

namespace optcheck::properties::detail {

/// Values of the unknowns that satisfy the inequalities, up to the solver's accuracy.
struct Configuration {
  Matrix<double> vectors;  ///< As columns: the named ones backwards, and then the unknown ones.
  int named;
  Vector<double> scalars;

  Vector<double> vector(const Coefficients& coefficients) const;
  double value(const Form& form) const;
};

struct Estimate {
  /// The scalars cancel exactly. The rest is for flaw_in to judge. Empty if there is no bound.
  Multipliers multipliers;
  Rational bound;
  double gap;  ///< See SemidefiniteSolution.
  Configuration worst;
};

/// The names of the inequalities that a program is made of. See Reserve.
struct Selection {
  std::set<std::string> in_use{};
  std::set<std::string> in_reserve{};
  std::size_t most_in_use = 0;
};

/// The largest measure that some of the inequalities allow, as a semidefinite program in their
/// multipliers.
///
/// An interior-point solver needs room on every side, and equations have none. So the equations
/// that make the scalars cancel are solved exactly beforehand, each for one multiplier. The inner
/// products of a vector whose square occurs nowhere are free too, and count as scalars.
class Estimation {
 public:
  /// In the `points` basis the solver's coordinates are the points themselves, so one that is very
  /// near x* is not the difference of vectors that are not. That suits a linear rate.
  enum class Basis { answers, points };

  /// The `idle` vectors count as free whether or not their squares occur, so those must cancel too.
  Estimation(const Inequalities& inequalities, const Selection& selection, Basis basis,
             const std::set<int>& idle = {});

  /// From the nearest to the optimum to the safest. There are none if the equations cannot be met.
  std::vector<Estimate> solve(Precision precision) const;

 private:
  struct Constraint {
    const std::string* name;
    Coefficients scalars;
    SemidefiniteProgram::Quadratic quadratic;
    bool is_in_reserve = false;
    const std::string* converse = nullptr;  ///< With it, this is an equation.
  };

  /// multiplier[pivot] + Σ others·multiplier = total.
  struct Equation {
    Coefficients others;
    Rational total;
    Coefficients origin;  ///< As a combination of the equations of the single scalars.
    int pivot = -1;
  };

  void place_squares(const Form& form, const std::set<int>& idle);
  Constraint split(const std::string* name, const Form& form) const;
  int scalar_for(int free_vector, int other) const {
    return scalars_ + free_vector * vectors_ + other;
  }
  void join_converses();
  void drop_slack_constraints();
  bool eliminate();
  void put_pivots_last();
  Matrix<Real> coordinates(Basis basis) const;
  void assemble(Basis basis, std::size_t most_in_use);
  Estimate estimate_from(const SemidefiniteSolution& solution) const;
  Vector<double> scalars_at(const SemidefiniteSolution& solution) const;
  Configuration configuration(const SemidefiniteSolution& solution) const;

  int vectors_;
  int named_;
  int scalars_;
  std::vector<Coefficients> meanings_;  ///< In the order of Configuration::vectors.
  std::vector<int> place_;              ///< Of each vector in the matrix, or −1 if it is free.
  std::vector<int> free_;
  int side_ = 0;
  Constraint measure_;
  std::vector<Constraint> constraints_;
  std::vector<std::pair<int, std::vector<Constraint>>>
      dropped_;  ///< With the scalar that satisfies them. The last dropped is first.
  std::vector<Equation> equations_;
  std::optional<SemidefiniteProgram> program_;
};

}  // namespace optcheck::properties::detail
