#include "properties/semidefinite/interior_point.hpp"

#include <algorithm>
#include <span>

#include "properties/io/no_case.hpp"
#include "properties/semidefinite/dense.hpp"
#include "properties/semidefinite/schur.hpp"

// An infeasible primal–dual interior-point method: the direction of Helmberg, Rendl, Vanderbei and
// Wolkowicz, with Mehrotra's predictor and corrector.

namespace optcheck::properties::detail {

namespace {

template <class T>
class InteriorPoint {
 public:
  explicit InteriorPoint(const RoundedProgram& program)
      : maps_(program), is_equation_(program.is_equation), reserve_(program.reserve) {
    const Index n = maps_.vectors.rows();
    primal_ = {dense::zeros<T>(n, n), dense::zeros<T>(maps_.constants.size())};
    // The start must be larger than the solution. More digits leave room for a larger one.
    const T size = std::pow(1e2, doubles_in<T> * doubles_in<T>);
    dense::add_to_diagonal(primal_.matrix, size);
    dual_ = primal_;
    std::fill_n(dual_.vector.data(), dual_.vector.size(), size);
    order_ = static_cast<double>(n);
    for (Index c = 0; c < primal_.vector.size(); ++c) {
      if (is_idle(c)) continue;
      primal_.vector[c] = size;
      ++order_;
    }
    y_ = dense::zeros<T>(maps_.unknowns);
  }

  std::vector<PathPoint> follow_the_path() {
    constexpr double final_gap = 1e-10;
    std::vector<PathPoint> path;
    double next_gap = 1e-3;
    int short_steps = 0;
    int vain_steps = 0;
    for (int iteration = 0; iteration < 60 + 40 * doubles_in<T>; ++iteration) {
      const std::optional<double> length = advance();
      if (!length || (short_steps = *length < 1e-2 ? short_steps + 1 : 0) == 4) break;
      if (gap() < next_gap) {
        path.insert(path.begin(), solution());
        if (gap() < final_gap) return path;
        next_gap = gap() / 4;
        vain_steps = 0;
      } else if (next_gap < 3 * final_gap && ++vain_steps == 2) {
        break;
      }
    }
    path.insert(path.begin(), solution());
    return path;
  }

 private:
  static constexpr double share_of_room = 0.9;

  /// X with the slacks x; or S with the multipliers z.
  struct Side {
    Matrix<T> matrix;
    Vector<T> vector;

    Side after(double length, const Side& change) const {
      return {dense::plus(matrix, length, change.matrix),
              dense::plus(vector, length, change.vector)};
    }
  };

  struct Direction {
    Side primal;
    Side dual;
    Vector<T> y;
  };

  /// What one iteration's two directions share.
  struct Newton {
    Matrix<T> S_inverse;
    Vector<T> x_over_z;
    Side residual;  ///< What y makes of the dual side, less what it is.
  };

  /// Its slack is kept at 0, and its z stays as it began.
  bool is_idle(Index c) const { return maps_.is_fixed(c) || is_equation_[c] || reserve_.holds(c); }

  /// The dual side for these multipliers, with that share of the objective.
  Side dual_for(Vector<T> lambda, double share) const {
    Matrix<T> S = maps_.combined(lambda, share);
    for (Index c = 0; c < lambda.size(); ++c) {
      if (is_idle(c)) lambda[c] = share * dual_.vector[c];
    }
    return {std::move(S), std::move(lambda)};
  }

  Vector<T> multipliers() const { return dense::plus(maps_.spread(y_), 1, maps_.offsets); }

  double gap() const {
    if (!is_dual_feasible_) return infinity<double>();
    const Vector<T> lambda = multipliers();
    const T bound =
        maps_.objective_constant - dense::dot(lambda.data(), maps_.constants.data(), lambda.size());
    return std::abs(leading(complementarity(primal_, dual_)) / leading(bound));
  }

  static T complementarity(const Side& primal, const Side& dual) {
    return dense::dot(primal.matrix.data(), dual.matrix.data(), dual.matrix.size()) +
           dense::dot(primal.vector.data(), dual.vector.data(), dual.vector.size());
  }

  /// Near the optimum rounding can make the matrix indefinite. A little more diagonal mends that.
  bool factor_schur(const Newton& newton) {
    const SchurComplement<T> schur(maps_, primal_.matrix, newton.S_inverse, newton.x_over_z);
    T growth = 1.0;
    for (int bits = 53 * doubles_in<T> - 5; bits > 53 * doubles_in<T> - 30; bits -= 8) {
      schur.write_to(factor_, reserve_.in_use());
      // An equation that follows from the others has nothing there.
      for (Index i = 0; i < factor_.rows(); ++i)
        factor_(i, i) = factor_(i, i) > 0.0 ? factor_(i, i) * growth : T(1.0);
      if (dense::factor_in_place(factor_)) return true;
      growth += std::ldexp(1.0, -bits);
    }
    return false;
  }

  Vector<T> solve_newton(const Vector<T>& right_side) const {
    const std::vector<int>& unknowns = reserve_.in_use();
    Vector<T> part(factor_.rows());
    for (Index i = 0; i < part.size(); ++i) part[i] = right_side[unknowns[i]];
    dense::solve_factored(factor_, part);
    Vector<T> y = dense::zeros<T>(right_side.size());
    for (Index i = 0; i < part.size(); ++i) y[unknowns[i]] = part[i];
    return y;
  }

  /// Toward X·S = target, and likewise x·z. The target's matrix is symmetric only in exact terms.
  Direction direction(const Newton& newton, const Side& target) const {
    const auto primal_after = [&](const Side& dual_change) -> Side {
      const Matrix<T> rest =
          dense::plus(target.matrix, -1, dense::inner_products(dual_change.matrix, primal_.matrix));
      Vector<T> x = dense::quotients(target.vector, dual_.vector);
      for (Index c = 0; c < x.size(); ++c) x[c] -= newton.x_over_z[c] * dual_change.vector[c];
      return {dense::symmetric_part(dense::inner_products(rest, newton.S_inverse)), std::move(x)};
    };
    Direction step{primal_after(newton.residual), newton.residual, dense::zeros<T>(maps_.unknowns)};
    // The second round takes out what rounding left of the primal equations.
    for (int round = 0; round < 2; ++round) {
      const Vector<T> y = solve_newton(maps_.gather(excess_at(step.primal)));

      step.y = dense::plus(std::move(step.y), 1, y);
      step.dual = step.dual.after(1, dual_for(maps_.spread(y), 0));
      step.primal = primal_after(step.dual);
    }
    step.primal = step.primal.after(-1, primal_);
    return step;
  }

  Vector<T> excess_at(const Side& primal) const {
    return dense::plus(dense::plus(maps_.values_at(primal.matrix), 1, maps_.constants), 1,
                       primal.vector);
  }

  /// How far a side can move, up to 2. `inverse` is that of its matrix's Cholesky factor.
  static double room(const Side& side, const Matrix<T>& inverse, const Side& change) {
    double longest = 2;
    for (Index c = 0; c < side.vector.size(); ++c) {
      if (change.vector[c] < 0.0)
        longest = std::min(longest, -leading(side.vector[c]) / leading(change.vector[c]));
    }
    const Matrix<double> relative = leading(dense::congruent(change.matrix, inverse));
    const auto fits = [&](double length) {
      Matrix<double> moved = length * relative;
      dense::add_to_diagonal(moved, 1.0);
      return dense::cholesky(std::move(moved)).has_value();
    };
    if (fits(longest)) return longest;
    while (longest > 1e-9 && !fits(longest /= 2)) {
    }
    const double found = longest;
    for (int halvings = 1; halvings < 7; ++halvings) {
      if (const double more = std::ldexp(found, -halvings); fits(longest + more)) longest += more;
    }
    return longest;
  }

  /// One iteration. Returns the longer of its two steps, or nothing if the digits have run out.
  std::optional<double> advance() {
    const auto X_factor = dense::cholesky(primal_.matrix);
    const auto S_factor = dense::cholesky(dual_.matrix);
    if (!X_factor || !S_factor) return std::nullopt;
    const Matrix<T> X_root = dense::triangular_inverse(*X_factor);
    const Matrix<T> S_root = dense::triangular_inverse(*S_factor);
    const Matrix<T> S_rows = dense::transposed(S_root);
    const Vector<T> lambda = multipliers();
    const Newton newton{dense::inner_products(S_rows, S_rows),
                        dense::quotients(primal_.vector, dual_.vector),
                        dual_for(lambda, 1).after(-1, dual_)};
    if (!factor_schur(newton)) return std::nullopt;

    const Direction guess = direction(newton, primal_.after(-1, primal_));
    const double primal_reach = std::min(room(primal_, X_root, guess.primal), 1.0);
    const double dual_reach = std::min(room(dual_, S_root, guess.dual), 1.0);
    const double now = leading(complementarity(primal_, dual_));
    const double hoped = leading(complementarity(primal_.after(primal_reach, guess.primal),
                                                 dual_.after(dual_reach, guess.dual)));
    const T centre = now / order_ * std::clamp(std::pow(hoped / now, 2), 0.02, 1.0);
    Side target{dense::inner_products(guess.dual.matrix, guess.primal.matrix),
                Vector<T>(lambda.size())};
    for (T& entry : std::span(target.matrix.data(), target.matrix.size())) entry = -entry;
    dense::add_to_diagonal(target.matrix, centre);
    for (Index c = 0; c < lambda.size(); ++c) {
      target.vector[c] = -(guess.primal.vector[c] * guess.dual.vector[c]);
      if (!is_idle(c)) target.vector[c] += centre;
    }

    const Direction step = direction(newton, target);
    return take(step, std::min(share_of_room * room(primal_, X_root, step.primal), 1.0),
                std::min(share_of_room * room(dual_, S_root, step.dual), 1.0));
  }

  /// Of the constraints in reserve, by unknown.
  Vector<double> slacks_at(const Side& primal) const {
    return -leading(maps_.gather(excess_at(primal)));
  }

  std::optional<double> take(const Direction& step, double primal_length, double dual_length) {
    primal_infeasibility_ *= 1 - primal_length;
    const bool watches = primal_infeasibility_ < 1e-4 && reserve_.can_call();
    const Vector<double> before = watches ? slacks_at(primal_) : Vector<double>();
    const Vector<double> after = watches ? slacks_at(primal_.after(1, step.primal)) : before;
    // Far from the optimum a broken constraint is soon mended. Near it, that would take too long.
    const bool is_near = gap() < 0.1;
    if (is_near) primal_length = std::min(primal_length, 0.8 * reserve_.room(before, after));

    Side primal = primal_.after(primal_length, step.primal);
    Side dual = dual_.after(dual_length, step.dual);
    const double remaining = leading(complementarity(primal, dual));
    if (!(remaining > 1e-150 && remaining < 1e150) || !dense::cholesky(primal.matrix))
      return std::nullopt;
    primal_ = std::move(primal);
    dual_ = std::move(dual);
    y_ = dense::plus(std::move(y_), dual_length, step.y);
    is_dual_feasible_ = is_dual_feasible_ || dual_length == 1 || is_strictly_feasible();
    if (watches) {
      const Vector<double> now = before + primal_length * (after - before);
      admit(reserve_.call_up(before, now, after, gap() < 0.01), now);
    }
    return std::max(primal_length, dual_length);
  }

  /// Each joins on the central path, with its own slack if it has any, or else a usual one.
  void admit(const std::vector<int>& unknowns, const Vector<double>& slacks) {
    if (unknowns.empty()) return;
    const T product = complementarity(primal_, dual_) / order_;
    std::vector<double> usual{0};
    for (const T& slack : std::span(primal_.vector.data(), primal_.vector.size())) {
      if (slack > 0.0) usual.push_back(leading(slack));
    }
    std::sort(usual.begin(), usual.end());
    for (const int u : unknowns) {
      primal_.vector[u] = slacks[u] > 0 ? slacks[u] : std::max(-slacks[u], usual[usual.size() / 2]);
      dual_.vector[u] = product / primal_.vector[u];
      ++order_;
    }
  }

  bool is_strictly_feasible() const {
    const Vector<T> lambda = multipliers();
    for (Index c = 0; c < lambda.size(); ++c) {
      if (lambda[c] < 0.0 && !is_equation_[c]) return false;
    }
    return dense::cholesky(maps_.combined(lambda, 1)).has_value();
  }

  PathPoint solution() const {
    const Matrix<T> root = dense::transposed(dense::cholesky(primal_.matrix).value());
    PathPoint point{std::nullopt, gap(), leading(dense::inner_products(root, maps_.vectors)),
                    leading(excess_at(primal_))};
    if (!is_dual_feasible_) return point;
    point.y.emplace(y_.data(), y_.data() + y_.size());
    // One that was called up started from 0, and may not have caught up with its z.
    for (Index u = 0; u < y_.size(); ++u) {
      if (y_[u] < 0.0 && !is_equation_[u]) (*point.y)[u] = 0.0;
    }

    return point;
  }

  LinearMaps<T> maps_;
  std::vector<bool> is_equation_;
  Reserve reserve_;
  Side primal_;
  Side dual_;
  Vector<T> y_;
  Matrix<T> factor_;  ///< By far the largest matrix, so it is kept from one iteration to the next.
  double order_;      ///< How many products are to vanish.
  double primal_infeasibility_ = 1;  ///< As a share of that at the start.
  bool is_dual_feasible_ = false;
};

}  // namespace

std::vector<PathPoint> central_path(const RoundedProgram& program, int doubles) {
  switch (doubles) {
    case 1: return InteriorPoint<double>(program).follow_the_path();
    case 2: return InteriorPoint<dd_real>(program).follow_the_path();
    case 4: return InteriorPoint<qd_real>(program).follow_the_path();
    default: no_case_for(doubles);
  }
}

}  // namespace optcheck::properties::detail
