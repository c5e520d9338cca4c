#include "properties/proofs/estimation.hpp"

#include <optcheck/detail/products.hpp>
#include <set>

#include "properties/arithmetic/svd.hpp"

namespace optcheck::properties::detail {

Vector<double> Configuration::vector(const Coefficients& coefficients) const {
  Vector<double> sum = Vector<double>::Zero(vectors.rows());
  for (const auto& [i, coefficient] : coefficients) sum += coefficient.get_d() * vectors.col(i);
  return sum;
}

double Configuration::value(const Form& form) const {
  double sum = form.constant.get_d();
  for (const auto& [i, coefficient] : form.scalars) sum += coefficient.get_d() * scalars[i];
  for (const auto& [factor, left, right] : form.products)
    sum += factor.get_d() * vector(left).dot(vector(right));
  return sum;
}

Estimation::Estimation(const Inequalities& inequalities, const Rational& mu)
    : vectors_(inequalities.vectors), scalars_(inequalities.scalars), place_(vectors_, -1) {
  for (int i = 0; i < vectors_; ++i) basis_.push_back({{i, 1}});
  for (const Sample& sample : inequalities.f) {
    if (!sample.slope->empty())
      add_multiple(basis_[sample.slope->begin()->first], mu, in_own_basis(sample.x));
  }
  const auto place_squares = [&](const Form& form) {
    for (const Form::Product& product : form.products) {
      for (const auto& [i, coefficient] : product.left) {
        if (product.right.contains(i) && place_[i] < 0) place_[i] = side_++;
      }
    }
  };
  place_squares(inequalities.measure);
  for (const auto& [name, form] : inequalities.at_most_zero) place_squares(form);
  measure_ = split(nullptr, inequalities.measure);
  for (const auto& [name, form] : inequalities.at_most_zero)
    constraints_.push_back(split(&name, form));
  drop_slack_constraints();
  if (eliminate()) assemble();
}

Coefficients Estimation::in_own_basis(const Coefficients& vector) const {
  Coefficients sum;
  for (const auto& [i, coefficient] : vector) add_multiple(sum, coefficient, basis_[i]);
  return sum;
}

Estimation::Constraint Estimation::split(const std::string* name, const Form& form) const {
  Constraint constraint{name, form.constant, form.scalars, Matrix<double>::Zero(side_, side_)};
  for (const auto& [factor, left, right] : form.products) {
    const Coefficients own_right = in_own_basis(right);
    for (const auto& [i, a] : in_own_basis(left)) {
      const double half = factor.get_d() * a.get_d() / 2;
      for (const auto& [j, b] : own_right) {
        if (place_[i] >= 0 && place_[j] >= 0) {
          constraint.matrix(place_[i], place_[j]) += half * b.get_d();
          constraint.matrix(place_[j], place_[i]) += half * b.get_d();
        } else {
          const bool is_first = place_[i] < 0 && (place_[j] >= 0 || i < j);
          add_multiple(constraint.scalars, factor * a,
                       {{is_first ? scalar_for(i, j) : scalar_for(j, i), b}});
        }
      }
    }
  }
  return constraint;
}

/// A scalar that the measure ignores, and that has one sign wherever it occurs, can satisfy all of
/// those constraints by itself. Their multipliers must be 0.
void Estimation::drop_slack_constraints() {
  for (bool has_dropped = true; std::exchange(has_dropped, false);) {
    std::map<int, std::set<int>> signs;
    for (const Constraint& constraint : constraints_) {
      for (const auto& [scalar, coefficient] : constraint.scalars)
        signs[scalar].insert(sgn(coefficient));
    }
    for (const auto& entry : signs) {
      if (entry.second.size() > 1 || measure_.scalars.contains(entry.first)) continue;
      const auto slack = std::stable_partition(
          constraints_.begin(), constraints_.end(),
          [&](const Constraint& constraint) { return !constraint.scalars.contains(entry.first); });
      dropped_.emplace(dropped_.begin(), entry.first, std::vector(slack, constraints_.end()));
      constraints_.erase(slack, constraints_.end());
      has_dropped = true;
    }
  }
}

/// Gauss–Jordan, on the constraints with the fewest scalars first. Returns false if the equations
/// have no solution, which means that the measure is unbounded.
bool Estimation::eliminate() {
  std::map<int, Equation> by_scalar;
  for (const auto& [scalar, coefficient] : measure_.scalars) by_scalar[scalar].total = coefficient;
  for (int c = 0; c < std::ssize(constraints_); ++c) {
    for (const auto& [scalar, coefficient] : constraints_[c].scalars)
      by_scalar[scalar].others[c] = coefficient;
  }
  for (auto& [scalar, equation] : by_scalar) {
    equation.origin[scalar] = 1;
    equations_.push_back(std::move(equation));
  }
  const auto is_simpler = [&](const auto& a, const auto& b) {
    return constraints_[a.first].scalars.size() < constraints_[b.first].scalars.size();
  };
  for (Equation& equation : equations_) {
    if (equation.others.empty()) continue;
    const auto [pivot, divisor] =
        *std::min_element(equation.others.begin(), equation.others.end(), is_simpler);
    equation.pivot = pivot;
    equation.total /= divisor;
    for (Coefficients* const row : {&equation.others, &equation.origin}) {
      for (auto& [position, coefficient] : *row) coefficient /= divisor;
    }
    equation.others.erase(pivot);
    for (Equation& other : equations_) {
      const auto entry = other.others.extract(pivot);
      if (entry.empty()) continue;
      other.total -= entry.mapped() * equation.total;
      add_multiple(other.others, -entry.mapped(), equation.others);
      add_multiple(other.origin, -entry.mapped(), equation.origin);
    }
  }
  const auto is_impossible = [](const Equation& equation) {
    return equation.others.empty() &&
           (equation.pivot < 0 ? equation.total != 0 : equation.total < 0);
  };
  if (std::any_of(equations_.begin(), equations_.end(), is_impossible)) return false;
  std::erase_if(equations_, [](const Equation& equation) { return equation.pivot < 0; });
  return true;
}

void Estimation::assemble() {
  std::vector<int> column(constraints_.size());
  for (const Equation& equation : equations_) column[equation.pivot] = -1;
  SemidefiniteProgram& program = program_.emplace();
  for (int c = 0; c < std::ssize(constraints_); ++c) {
    if (column[c] < 0) continue;
    column[c] = static_cast<int>(unknowns_.size());
    unknowns_.push_back(c);
    program.matrices.push_back(constraints_[c].matrix);
  }
  program.gain.resize(std::ssize(unknowns_));
  for (const int c : unknowns_) program.gain[column[c]] = constraints_[c].constant.get_d();
  program.constant = -measure_.matrix;
  program.rows = Matrix<double>::Zero(std::ssize(equations_), std::ssize(unknowns_));
  program.limits.resize(std::ssize(equations_));
  for (Index row = 0; row < program.limits.size(); ++row) {
    const Equation& equation = equations_[row];
    const Constraint& pivot = constraints_[equation.pivot];
    program.constant += equation.total.get_d() * pivot.matrix;
    program.limits[row] =
        equation.others.empty() ? 1 : equation.total.get_d();  // A constant needs no watching.
    for (const auto& [c, coefficient] : equation.others) {
      program.rows(row, column[c]) = coefficient.get_d();
      program.matrices[column[c]] -= coefficient.get_d() * pivot.matrix;
      program.gain[column[c]] -= coefficient.get_d() * pivot.constant.get_d();
    }
  }
}

std::vector<Estimate> Estimation::solve() const {
  std::vector<Estimate> estimates;
  if (!program_) return estimates;
  for (const SemidefiniteSolution& solution : solve_sdp(*program_))
    estimates.push_back(estimate_from(solution));
  return estimates;
}

Estimate Estimation::estimate_from(const SemidefiniteSolution& solution) const {
  std::vector<Rational> multipliers(constraints_.size());
  for (Index i = 0; i < solution.y.size(); ++i) multipliers[unknowns_[i]] = solution.y[i];
  for (const Equation& equation : equations_) {
    Rational& multiplier = multipliers[equation.pivot] = equation.total;
    for (const auto& [c, coefficient] : equation.others) multiplier -= coefficient * multipliers[c];
  }
  Estimate estimate{{}, measure_.constant, configuration(solution)};
  for (std::size_t c = 0; c < constraints_.size(); ++c) {
    estimate.multipliers[*constraints_[c].name] = multipliers[c];
    estimate.bound -= multipliers[c] * constraints_[c].constant;
  }
  return estimate;
}

/// X is the Gram matrix of the vectors, and x holds the slack of each equation's pivot.
Configuration Estimation::configuration(const SemidefiniteSolution& solution) const {
  Vector<double> scalars = Vector<double>::Zero(scalar_for(vectors_, 0));
  const auto value_of = [&](const Constraint& constraint, const Vector<double>& at) {
    double sum = constraint.constant.get_d() + constraint.matrix.cwiseProduct(solution.X).sum();
    for (const auto& [scalar, coefficient] : constraint.scalars)
      sum += coefficient.get_d() * at[scalar];
    return sum;
  };
  const Vector<double> none = scalars;
  for (Index row = 0; row < solution.x.size(); ++row) {
    const double owed = -solution.x[row] - value_of(constraints_[equations_[row].pivot], none);
    for (const auto& [scalar, coefficient] : equations_[row].origin)
      scalars[scalar] += coefficient.get_d() * owed;
  }
  for (const auto& [scalar, group] : dropped_) {
    for (const Constraint& constraint : group) {
      constexpr double margin = 0.01;
      scalars[scalar] -= std::max(value_of(constraint, scalars) + margin, 0.0) /
                         constraint.scalars.at(scalar).get_d();
    }
  }

  const auto [U, sigma, V] = optcheck::detail::svd(solution.X, true);
  const Vector<double> lengths = sigma.cwiseMax(1e-18).cwiseSqrt();
  Configuration worst{Matrix<double>::Zero(side_, vectors_), scalars.head(scalars_)};
  for (int i = 0; i < vectors_; ++i) {
    if (place_[i] >= 0) {
      worst.vectors.col(i) = U.row(place_[i]).transpose().cwiseProduct(lengths);
      continue;
    }
    for (int j = 0; j < vectors_; ++j) {
      if (place_[j] >= 0)
        worst.vectors.col(i) +=
            scalars[scalar_for(i, j)] * U.row(place_[j]).transpose().cwiseQuotient(lengths);
    }
  }
  const Configuration own = worst;
  for (int i = 0; i < vectors_; ++i) worst.vectors.col(i) = own.vector(basis_[i]);
  return worst;
}

}  // namespace optcheck::properties::detail
