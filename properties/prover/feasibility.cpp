#include "properties/prover/feasibility.hpp"

#include <optcheck/detail/products.hpp>

#include "properties/semidefinite/dense.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using optcheck::detail::times;

constexpr double feasible_below = 1e-7;
/// Facts that are tight together leave no interior, and then double gives out sooner.
constexpr double feasible_if_stalled = 3e-6;
/// Without a limit, ever larger weights would come ever nearer to what cannot be derived.
constexpr double largest_total_weight = 300;
/// Of a unit of cost, beside a unit of miss.
constexpr double price = 2e-5;

/// C − Σ yᵢAᵢ ⪰ 0 and c − By ≥ 0, with the multipliers X and x. y is its own weights, which are not
/// negative, and then link·(t, u).
class Cone {
 public:
  Cone(const Condition& condition, const std::vector<const Sampled*>& facts)
      : m_(std::ssize(facts)), scale_(m_), costs_(VectorXd::Zero(m_)) {
    const Sampled& goal = condition.goal;
    const double size = std::max({goal.norm(), condition.size, 1e-300});
    std::vector<const Sampled*> all = facts;
    all.push_back(&goal);
    for (const Sampled& part : condition.parts) all.push_back(&part);
    std::vector<Eigen::Index> used;
    for (Eigen::Index i = 0; i < goal.matrix.rows(); ++i) {
      const auto has_it = [&](const Sampled* form) { return !form->matrix.row(i).isZero(0); };
      if (i == 0 || std::ranges::any_of(all, has_it)) used.push_back(i);
    }
    const Eigen::Index scalars = goal.scalars.size();
    const Eigen::Index parts = std::ssize(condition.parts);
    make_room(std::ssize(used), 2 * scalars + 1, 1 + parts);
    // The scalars must cancel, so each gives two inequalities.
    const auto store = [&](const Sampled& form, double norm, double* matrix, double* both_signs) {
      for (const Eigen::Index column : used) {
        for (const Eigen::Index row : used) *matrix++ = form.matrix(row, column) / norm;
      }
      for (Eigen::Index i = 0; i < scalars; ++i) {
        both_signs[i] = form.scalars[i] / norm;
        both_signs[scalars + i] = -both_signs[i];
      }
    };
    for (Eigen::Index j = 0; j < m_; ++j) {
      const double own = std::max(facts[j]->norm(), 1e-300);
      scale_[j] = size / own;
      store(*facts[j], own, &A_(0, j), &B_(0, j));
      B_(2 * scalars, j) = 1;
    }
    for (Eigen::Index i = 0; i < n_; ++i) A_(i * n_ + i, m_) = -1;
    std::fill_n(&B_(0, m_), 2 * scalars, -1);
    for (Eigen::Index j = 0; j < parts; ++j)
      store(condition.parts[j], -size, &A_(0, m_ + 1 + j), &B_(0, m_ + 1 + j));
    store(goal, size, C_.data(), c_.data());
    c_[2 * scalars] = largest_total_weight;
    x_[2 * scalars] = 1 / c_[2 * scalars];
    link_ = MatrixXd::Zero(1 + parts, 1 + condition.shares.cols());
    link_(0, 0) = 1;
    link_.bottomRightCorner(parts, condition.shares.cols()) = condition.shares;
  }

  /// Its weights are at least |u|, and have these costs.
  explicit Cone(const VectorXd& costs) : m_(costs.size()), costs_(costs) {
    make_room(1, 2 * m_, 1 + m_);
    C_(0, 0) = 1;
    for (Eigen::Index j = 0; j < m_; ++j) {
      B_(j, j) = B_(m_ + j, j) = B_(j, m_ + 1 + j) = -1;
      B_(m_ + j, m_ + 1 + j) = 1;
    }
    y_.head(m_).setConstant(10);
    x_.setConstant(0.1);
    link_ = MatrixXd::Identity(1 + m_, 1 + m_);
  }

  Eigen::Index degree() const { return n_ + c_.size(); }
  VectorXd weights() const { return y_.head(m_).cwiseProduct(scale_); }
  /// Of an iteration, in the manner of the products that it takes.
  double work() const {
    const auto columns = static_cast<double>(y_.size());
    const auto rows = static_cast<double>(n_ * n_ + B_.rows());
    return 2e-5 + 2e-6 * columns + 3e-10 * columns * columns * rows;
  }

  /// Adds to the duality gap, and to what the multipliers miss their equations by.
  void measure(const VectorXd& shared, double& gap, VectorXd& residual, double& own_residual) {
    y_.tail(link_.rows()) = times(link_, shared);
    Z_ = C_ - combined(y_);
    z_ = c_ - rows(y_);
    gap += X_.cwiseProduct(Z_).sum() + x_.dot(z_);
    const VectorXd sums = adjoint(X_, x_);
    for (Eigen::Index j = 0; j < m_; ++j)
      own_residual = std::max(own_residual, std::abs(sums[j] + costs_[j]));
    add_linked(&sums[m_], residual);
  }

  /// Eliminates its own weights from Newton's equations, and adds what is left to the shared ones.
  bool eliminate(double target, MatrixXd& schur, VectorXd& right) {
    const std::optional<MatrixXd> root = dense::cholesky(Z_);
    if (!root) return false;
    const MatrixXd inverse_root = dense::triangular_inverse(*root).transpose();
    inverse_ = dense::inner_products(inverse_root, inverse_root);
    dy_ = -target * adjoint(inverse_, z_.cwiseInverse());
    dy_.head(m_) -= costs_;
    schur_ = schur_complement();
    factor_ = schur_.topLeftCorner(m_, m_);
    if (!dense::factor_in_place(factor_)) return false;
    dense::substitute_forward(factor_, dy_.data(), m_);
    MatrixXd rest(link_.rows(), link_.rows());
    for (Eigen::Index j = m_; j < y_.size(); ++j) {
      dense::substitute_forward(factor_, &schur_(0, j), m_);
      dy_[j] -= dense::dot(&schur_(0, j), dy_.data(), m_);
      for (Eigen::Index i = m_; i <= j; ++i)
        rest(i - m_, j - m_) = rest(j - m_, i - m_) =
            schur_(i, j) - dense::dot(&schur_(0, i), &schur_(0, j), m_);
    }
    schur += dense::congruent(rest, link_);
    add_linked(&dy_[m_], right);
    return true;
  }

  /// Finds its own part of the direction, and shortens the two steps to what it allows.
  bool follow(double target, const VectorXd& shared, double& primal, double& dual) {
    dy_.tail(link_.rows()) = times(link_, shared);
    for (Eigen::Index j = m_; j < y_.size(); ++j)
      dense::add_multiple(dy_.data(), -dy_[j], &schur_(0, j), m_);
    dense::substitute_backward(factor_, dy_.data(), m_);
    if (!dy_.allFinite()) return false;
    const MatrixXd dZ = -combined(dy_);
    const VectorXd dz = -rows(dy_);
    const MatrixXd lopsided = target * inverse_ - X_ - between(X_, dZ, inverse_);
    dX_ = (lopsided + lopsided.transpose()) / 2;
    dx_ = (target - x_.array() * (z_ + dz).array()) / z_.array();
    shorten(primal, X_, dX_, x_, dx_);
    shorten(dual, Z_, dZ, z_, dz);
    return true;
  }

  void move(double primal, double dual) {
    X_ += primal * dX_;
    x_ += primal * dx_;
    y_ += dual * dy_;
  }

 private:
  void make_room(Eigen::Index n, Eigen::Index rows, Eigen::Index linked) {
    n_ = n;
    C_.resize(n, n);
    A_ = MatrixXd::Zero(n * n, m_ + linked);
    B_ = MatrixXd::Zero(rows, m_ + linked);
    c_ = VectorXd::Zero(rows + m_);
    X_ = MatrixXd::Identity(n, n);
    x_ = VectorXd::Ones(c_.size());
    y_ = VectorXd::Constant(m_ + linked, 1.0 / static_cast<double>(m_ + 1));
  }

  void add_linked(const double* local, VectorXd& shared) const {
    for (Eigen::Index j = 0; j < shared.size(); ++j)
      shared[j] += dense::dot(&link_(0, j), local, link_.rows());
  }

  /// X·M·Y, for symmetric X and M.
  static MatrixXd between(const MatrixXd& X, const MatrixXd& M, const MatrixXd& Y) {
    return dense::inner_products(dense::inner_products(M, X), Y);
  }

  MatrixXd combined(const VectorXd& y) const {
    MatrixXd sum = times(A_, y);
    sum.resize(n_, n_);
    return sum;
  }

  /// The last m say that the weights are not negative.
  VectorXd rows(const VectorXd& y) const {
    VectorXd all(c_.size());
    all.head(B_.rows()) = times(B_, y);
    all.tail(m_) = -y.head(m_);
    return all;
  }

  VectorXd adjoint(const MatrixXd& X, const VectorXd& x) const {
    VectorXd sum(y_.size());
    for (Eigen::Index j = 0; j < sum.size(); ++j)
      sum[j] =
          dense::dot(&A_(0, j), X.data(), X.size()) + dense::dot(&B_(0, j), x.data(), B_.rows());
    sum.head(m_) -= x.tail(m_);
    return sum;
  }

  MatrixXd schur_complement() const {
    const VectorXd ratios = x_.cwiseQuotient(z_);
    MatrixXd products(n_ * n_, y_.size());
    MatrixXd A(n_, n_);
    for (Eigen::Index j = 0; j < y_.size(); ++j) {
      std::copy_n(&A_(0, j), A.size(), A.data());
      std::copy_n(between(X_, A, inverse_).data(), A.size(), &products(0, j));
    }
    const MatrixXd weighted = ratios.head(B_.rows()).asDiagonal() * B_;
    MatrixXd schur = dense::inner_products(A_, products) + dense::inner_products(B_, weighted);
    schur.diagonal().head(m_) += ratios.tail(m_);
    schur.diagonal() *= 1 + 1e-13;
    return schur;
  }

  static void shorten(double& step, const MatrixXd& M, const MatrixXd& dM, const VectorXd& v,
                      const VectorXd& dv) {
    step = std::min(step, 1 / std::max((-dv.array() / v.array()).maxCoeff(), 1e-300));
    while (step > 1e-8 && !dense::cholesky<double>(M + step * dM)) step *= 0.8;
  }

  Eigen::Index m_;
  Eigen::Index n_ = 0;
  VectorXd scale_;
  VectorXd costs_;
  MatrixXd C_, A_, B_, link_;
  VectorXd c_;
  MatrixXd X_, dX_, Z_, inverse_, schur_, factor_;
  VectorXd x_, dx_, y_, dy_, z_;
};

/// Minimises t and the costs over (t, u) and the weights, by a primal–dual method with the
/// direction of Helmberg, Kojima and Monteiro. Without costs it stops once it knows whether t can
/// be 0.
VectorXd least_miss(std::vector<Cone>& cones, Eigen::Index unknowns, bool has_costs,
                    Budget* budget) {
  VectorXd shared = VectorXd::Zero(1 + unknowns);
  double& t = shared[0] = 3;
  double degree = 0;
  double work = 0;
  for (const Cone& cone : cones) {
    degree += static_cast<double>(cone.degree());
    work += cone.work();
  }
  double centring = 0.3;
  for (int iteration = 0; iteration < 90 && (has_costs || t > feasible_below / 10); ++iteration) {
    if (budget != nullptr) budget->spend(work);
    double gap = 0;
    double own_residual = 0;
    VectorXd residual = VectorXd::Unit(shared.size(), 0);
    for (Cone& cone : cones) cone.measure(shared, gap, residual, own_residual);
    const double doubt =
        gap + std::max(own_residual, residual.cwiseAbs().maxCoeff()) * largest_total_weight;
    if (has_costs ? doubt < price / 100 : t - doubt > feasible_below) {
      if (!has_costs) t = HUGE_VAL;
      break;
    }

    const double target = centring * gap / degree;
    MatrixXd schur = MatrixXd::Zero(shared.size(), shared.size());
    VectorXd direction = -VectorXd::Unit(shared.size(), 0);
    const auto eliminates = [&](Cone& cone) { return cone.eliminate(target, schur, direction); };
    if (!std::ranges::all_of(cones, eliminates) || !dense::factor_in_place(schur)) break;
    dense::substitute_forward(schur, direction.data(), direction.size());
    dense::substitute_backward(schur, direction.data(), direction.size());
    constexpr double share_of_the_way = 0.9;
    double primal = 1 / share_of_the_way;
    double dual = primal;
    const auto follows = [&](Cone& cone) { return cone.follow(target, direction, primal, dual); };
    if (!std::ranges::all_of(cones, follows)) break;
    primal *= share_of_the_way;
    dual *= share_of_the_way;
    for (Cone& cone : cones) cone.move(primal, dual);
    shared += dual * direction;
    const double shorter = std::min(primal, dual);
    centring = shorter > 0.7 ? 0.1 : shorter > 0.45 ? 0.4 : 0.9;
  }
  return shared;
}

std::vector<Cone> cones_of(const std::vector<Condition>& conditions) {
  std::vector<Cone> cones;
  for (const Condition& condition : conditions) {
    std::vector<const Sampled*> facts;
    facts.reserve(condition.facts.size());
    for (const Sampled& fact : condition.facts) facts.push_back(&fact);
    cones.emplace_back(condition, facts);
  }
  return cones;
}

}  // namespace

std::optional<VectorXd> weights_for(const Sampled& goal, const std::vector<const Sampled*>& facts) {
  std::vector<Cone> cones;
  cones.emplace_back(Condition{goal}, facts);
  if (!(least_miss(cones, 0, false, nullptr)[0] <= feasible_if_stalled)) return std::nullopt;
  return cones[0].weights();
}

std::optional<VectorXd> unknowns_for(const std::vector<Condition>& conditions, Budget& budget) {
  std::vector<Cone> cones = cones_of(conditions);
  const Eigen::Index count = conditions[0].shares.cols();
  const VectorXd found = least_miss(cones, count, false, &budget);
  if (!(found[0] <= feasible_if_stalled)) return std::nullopt;
  return found.tail(count);
}

VectorXd cheapest_unknowns(const std::vector<Condition>& conditions, const VectorXd& costs,
                           Budget& budget) {
  std::vector<Cone> cones = cones_of(conditions);
  cones.emplace_back(price * costs);
  return least_miss(cones, costs.size(), true, &budget).tail(costs.size());
}

}  // namespace optcheck::properties::detail::prover
