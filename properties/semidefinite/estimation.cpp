#include "properties/semidefinite/estimation.hpp"

#include <numeric>
#include <optcheck/detail/products.hpp>

#include "properties/arithmetic/simplex_qp.hpp"
#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail {

Vector<double> Configuration::vector(const Coefficients& coefficients) const {
  Vector<double> sum = Vector<double>::Zero(vectors.rows());
  for (const auto& [i, factor] : coefficients) sum += factor.get_d() * vectors.col(named + i);
  return sum;
}

double Configuration::value(const Form& form) const {
  double sum = form.constant.get_d();
  for (const auto& [i, coefficient] : form.scalars) sum += coefficient.get_d() * scalars[i];
  for (const auto& [factor, left, right] : form.products)
    sum += factor.get_d() * vector(left).dot(vector(right));
  return sum;
}

Estimation::Estimation(const Inequalities& inequalities, const Selection& selection, Basis basis,
                       const std::set<int>& idle)
    : vectors_(inequalities.vectors),
      named_(static_cast<int>(inequalities.named.size())),
      scalars_(inequalities.scalars),
      place_(vectors_, -1),
      free_(vectors_) {
  for (int i = -named_; i < vectors_; ++i) meanings_.push_back(inequalities.meaning_of(i));
  std::iota(free_.begin(), free_.end(), 0);
  place_squares(inequalities.measure, idle);
  std::set<std::string> chosen = selection.in_use;
  chosen.insert(selection.in_reserve.begin(), selection.in_reserve.end());
  for (const std::string& name : chosen) place_squares(inequalities.at_most_zero.at(name), idle);
  // The solver needs a matrix. One more vector, whose square lowers the measure, changes nothing.
  Form measure = inequalities.measure;
  if (std::ssize(free_) == vectors_) {
    meanings_.push_back({{vectors_++, 1}});
    place_.push_back(-1);
    measure.products.push_back({-1, meanings_.back(), meanings_.back()});
  }
  for (int i = 0; i < vectors_; ++i) {
    if (!std::binary_search(free_.begin(), free_.end(), i)) place_[i] = side_++;
  }
  measure_ = split(nullptr, measure);
  for (const std::string& name : chosen) {
    const auto& [stored_name, form] = *inequalities.at_most_zero.find(name);
    constraints_.push_back(split(&stored_name, form));
    constraints_.back().is_in_reserve = selection.in_reserve.contains(name);
  }
  join_converses();
  drop_slack_constraints();
  if (!eliminate()) return;
  put_pivots_last();
  assemble(basis, selection.most_in_use);
}

void Estimation::place_squares(const Form& form, const std::set<int>& idle) {
  if (free_.empty()) return;
  const auto weights = form.weights();
  std::erase_if(free_, [&](int i) {
    Rational square;
    for (const auto& [pair, weight] : weights) {
      const Coefficients& left = meanings_[named_ + pair.first];
      const Coefficients& right = meanings_[named_ + pair.second];
      if (left.contains(i) && right.contains(i)) square += weight * left.at(i) * right.at(i);
    }
    return square != 0 && !idle.contains(i);
  });
}

Estimation::Constraint Estimation::split(const std::string* name, const Form& form) const {
  Constraint constraint{name, form.scalars, {form.constant, {}}};
  for (const auto& [pair, weight] : form.weights()) {
    const int a = named_ + pair.first;
    const int b = named_ + pair.second;
    constraint.quadratic.weights[{a, b}] = weight;
    for (const int i : free_) {
      for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
        if (!meanings_[own].contains(i)) continue;
        for (const auto& [j, coefficient] : meanings_[other]) {
          // A product of two free vectors comes up from both sides.
          if (place_[j] < 0 && j < i) continue;
          add_multiple(constraint.scalars, weight * meanings_[own].at(i),
                       {{scalar_for(i, j), coefficient}});
        }
      }
    }
  }
  return constraint;
}

/// A ≤ 0 and −A ≤ 0 leave a solver no room. They become one equation, whose multiplier has any
/// sign.
void Estimation::join_converses() {
  const auto is_before = [](const Constraint* a, const Constraint* b) {
    return std::tie(a->scalars, a->quadratic.weights, a->quadratic.constant) <
           std::tie(b->scalars, b->quadratic.weights, b->quadratic.constant);
  };
  std::set<Constraint*, decltype(is_before)> seen(is_before);
  for (Constraint& constraint : constraints_) {
    if (constraint.is_in_reserve) continue;
    Constraint converse = constraint;
    converse.quadratic.constant *= -1;
    for (auto& [scalar, coefficient] : converse.scalars) coefficient *= -1;
    for (auto& [pair, weight] : converse.quadratic.weights) weight *= -1;
    if (const auto known = seen.find(&converse); known != seen.end()) {
      (*known)->converse = std::exchange(constraint.name, nullptr);
    } else if (!seen.insert(&constraint).second) {
      constraint.name = nullptr;  // It repeats another.
    }
  }
  std::erase_if(constraints_,
                [](const Constraint& constraint) { return constraint.name == nullptr; });
}

/// A scalar that the measure ignores, and that has one sign wherever it occurs, can satisfy all of
/// those constraints by itself. Their multipliers must be 0.
void Estimation::drop_slack_constraints() {
  for (bool has_dropped = true; std::exchange(has_dropped, false);) {
    std::map<int, std::set<int>> signs;
    for (const Constraint& constraint : constraints_) {
      for (const auto& [scalar, coefficient] : constraint.scalars) {
        signs[scalar].insert(sgn(coefficient));
        if (constraint.converse != nullptr) signs[scalar].insert(-sgn(coefficient));
      }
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
    const Constraint& one = constraints_[a.first];
    const Constraint& other = constraints_[b.first];
    return std::tuple(one.is_in_reserve, one.converse == nullptr, one.scalars.size()) <
           std::tuple(other.is_in_reserve, other.converse == nullptr, other.scalars.size());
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
  const auto is_impossible = [&](const Equation& equation) {
    if (!equation.others.empty()) return false;
    return equation.pivot < 0
               ? equation.total != 0
               : equation.total < 0 && constraints_[equation.pivot].converse == nullptr;
  };
  if (std::any_of(equations_.begin(), equations_.end(), is_impossible)) return false;
  std::erase_if(equations_, [](const Equation& equation) { return equation.pivot < 0; });
  return true;
}

void Estimation::put_pivots_last() {
  const auto count = static_cast<int>(constraints_.size());
  std::vector<int> place(count, -1);
  int next = count - static_cast<int>(equations_.size());
  for (Equation& equation : equations_) {
    place[equation.pivot] = next;
    equation.pivot = next++;
  }
  next = 0;
  std::vector<Constraint> sorted(count);
  for (int c = 0; c < count; ++c) {
    if (place[c] < 0) place[c] = next++;
    sorted[place[c]] = std::move(constraints_[c]);
  }
  constraints_ = std::move(sorted);
  for (Equation& equation : equations_) {
    for (auto& [c, factor] : std::exchange(equation.others, {}))
      equation.others[place[c]] = std::move(factor);
  }
}

/// Each point in turn takes the place of the last answer that it depends on.
Matrix<Real> Estimation::coordinates(Basis basis) const {
  Matrix<Real> columns = Matrix<Real>::Zero(side_, std::ssize(meanings_));
  for (Index a = 0; a < columns.cols(); ++a) {
    for (const auto& [i, coefficient] : meanings_[a]) {
      if (place_[i] >= 0) columns(place_[i], a) = real_value(coefficient);
    }
  }
  const Real noise("1e-80");
  std::vector<bool> is_taken(side_);
  for (int point = named_; basis == Basis::points && point-- > 0;) {
    const int last = place_[meanings_[point].rbegin()->first];
    if (last < 0 || is_taken[last]) continue;
    is_taken[last] = true;
    const Vector<Real> own = columns.col(point);
    for (Index a = 0; a < columns.cols(); ++a) {
      if (columns(last, a) == 0) continue;
      const Real share = columns(last, a) / own[last];
      for (Index i = 0; i < last; ++i) {
        if (own[i] != 0 && abs(columns(i, a) -= share * own[i]) < noise) columns(i, a) = 0;
      }
      columns(last, a) = share;
    }
  }
  return columns;
}

void Estimation::assemble(Basis basis, std::size_t most_in_use) {
  SemidefiniteProgram& program = program_.emplace();
  program.vectors = coordinates(basis);
  program.objective = measure_.quadratic;
  for (const Constraint& constraint : constraints_)
    program.constraints.push_back(constraint.quadratic);
  program.unknowns = static_cast<int>(constraints_.size() - equations_.size());
  for (int c = 0; c < program.unknowns; ++c) {
    program.multipliers.push_back({0, {{c, 1}}});
    program.is_in_reserve.push_back(constraints_[c].is_in_reserve);
  }
  program.most_in_use = most_in_use - std::min(most_in_use, equations_.size());
  for (const Equation& equation : equations_) {
    program.multipliers.push_back({equation.total, {}});
    add_multiple(program.multipliers.back().slopes, -1, equation.others);
  }
  for (const Constraint& constraint : constraints_)
    program.is_equation.push_back(constraint.converse != nullptr);
}

std::vector<Estimate> Estimation::solve(Precision precision) const {
  std::vector<Estimate> estimates;
  if (!program_) return estimates;
  for (const SemidefiniteSolution& solution : solve_sdp(*program_, precision))
    estimates.push_back(estimate_from(solution));
  return estimates;
}

Estimate Estimation::estimate_from(const SemidefiniteSolution& solution) const {
  Estimate estimate{{}, measure_.quadratic.constant, solution.gap, configuration(solution)};
  for (std::size_t c = 0; solution.y && c < constraints_.size(); ++c) {
    const std::vector<Rational>& y = *solution.y;
    if (constraints_[c].is_in_reserve && c < y.size() && y[c] == 0) continue;
    Rational multiplier = program_->multipliers[c].offset;
    for (const auto& [unknown, slope] : program_->multipliers[c].slopes) {
      if (y[unknown] != 0) multiplier += slope * y[unknown];
    }
    estimate.bound -= multiplier * constraints_[c].quadratic.constant;
    if (constraints_[c].converse != nullptr) {
      // Both are positive, since neither inequality is slack.
      const Rational converse = 1 + (multiplier < 0 ? Rational(-multiplier) : 0);
      multiplier += estimate.multipliers[*constraints_[c].converse] = converse;
    }
    estimate.multipliers[*constraints_[c].name] = multiplier;
  }
  return estimate;
}

/// The scalars that leave each equation's pivot its slack, and each dropped constraint some.
Vector<double> Estimation::scalars_at(const SemidefiniteSolution& solution) const {
  Vector<double> scalars = Vector<double>::Zero(scalar_for(vectors_, 0));
  for (const Equation& equation : equations_) {
    for (const auto& [scalar, coefficient] : equation.origin)
      scalars[scalar] -= coefficient.get_d() * solution.excess[equation.pivot];
  }
  for (const auto& [scalar, group] : dropped_) {
    for (const Constraint& constraint : group) {
      constexpr double margin = 0.01;
      double value = constraint.quadratic.constant.get_d() + margin;
      for (const auto& [pair, weight] : constraint.quadratic.weights) {
        value += weight.get_d() *
                 solution.vectors.col(pair.first).dot(solution.vectors.col(pair.second));
      }
      for (const auto& [other, factor] : constraint.scalars)
        value += factor.get_d() * scalars[other];
      scalars[scalar] -= std::max(value, 0.0) / constraint.scalars.at(scalar).get_d();
    }
  }
  return scalars;
}

/// A free vector is the combination of the others that has the inner products that it should.
Configuration Estimation::configuration(const SemidefiniteSolution& solution) const {
  const Vector<double> scalars = scalars_at(solution);
  Configuration worst{solution.vectors, named_, scalars.head(scalars_)};
  Matrix<double> placed(side_, side_);
  for (int j = 0; j < vectors_; ++j) {
    if (place_[j] >= 0) placed.col(place_[j]) = solution.vectors.col(named_ + j);
  }
  for (const int i : free_) {
    Vector<double> products(side_);
    for (int j = 0; j < vectors_; ++j) {
      if (place_[j] >= 0) products[place_[j]] = scalars[scalar_for(i, j)];
    }
    if (products.isZero(0)) continue;
    Matrix<double> gram = placed.transpose().lazyProduct(placed);
    gram.diagonal() *= 1 + 1e-15;
    const Vector<double> vector =
        optcheck::detail::times<double>(placed, solve_definite<double>(gram, products));
    for (Index a = 0; a < worst.vectors.cols(); ++a) {
      if (meanings_[a].contains(i)) worst.vectors.col(a) += meanings_[a].at(i).get_d() * vector;
    }
  }
  return worst;
}

}  // namespace optcheck::properties::detail
