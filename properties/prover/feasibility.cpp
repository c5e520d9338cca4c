#include "properties/prover/feasibility.hpp"

#include <Eigen/Cholesky>

namespace optcheck::properties::detail::prover {

namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double feasible_below = 1e-7;
/// Facts that are tight together leave no interior, and then double gives out sooner.
constexpr double feasible_if_stalled = 3e-6;
/// Without a limit, ever larger weights would come ever nearer to what cannot be derived.
constexpr double largest_total_weight = 300;

/// Maximises −t over y = (w, t), subject to C − Σ yᵢAᵢ ⪰ 0 and c − By ≥ 0, by a primal–dual method
/// with the direction of Helmberg, Kojima and Monteiro.
class Solver {
 public:
  Solver(const Sampled& goal, const std::vector<const Sampled*>& facts)
      : m_(std::ssize(facts)), scale_(m_) {
    const double size = std::max(std::hypot(goal.matrix.norm(), goal.scalars.norm()), 1e-300);
    std::vector<Eigen::Index> used;
    for (Eigen::Index i = 0; i < goal.matrix.rows(); ++i) {
      const auto has_it = [&](const Sampled* form) { return !form->matrix.row(i).isZero(0); };
      if (i == 0 || has_it(&goal) || std::any_of(facts.begin(), facts.end(), has_it))
        used.push_back(i);
    }
    n_ = std::ssize(used);
    C_ = goal.matrix(used, used) / size;
    A_.resize(n_ * n_, m_ + 1);
    const Eigen::Index scalars = goal.scalars.size();
    B_ = MatrixXd::Zero(2 * scalars + 1, m_ + 1);
    c_ = VectorXd::Zero(B_.rows() + m_);
    for (Eigen::Index j = 0; j < m_; ++j) {
      const double own =
          std::max(std::hypot(facts[j]->matrix.norm(), facts[j]->scalars.norm()), 1e-300);
      scale_[j] = size / own;
      A_.col(j) = MatrixXd(facts[j]->matrix(used, used) / own).reshaped();
      B_.col(j) << facts[j]->scalars / own, -facts[j]->scalars / own, 1;
    }
    A_.col(m_) = -MatrixXd::Identity(n_, n_).reshaped();
    B_.col(m_).head(2 * scalars).setConstant(-1);
    c_.head(B_.rows()) << goal.scalars / size, -goal.scalars / size, largest_total_weight;
  }

  std::optional<VectorXd> solve() {
    VectorXd y = VectorXd::Constant(m_ + 1, 1.0 / static_cast<double>(m_ + 1));
    y[m_] = 3;
    MatrixXd X = MatrixXd::Identity(n_, n_);
    VectorXd x = VectorXd::Ones(c_.size());
    x[B_.rows() - 1] = 1 / largest_total_weight;
    double centring = 0.3;
    for (int iteration = 0; iteration < 70 && y[m_] > feasible_below / 10; ++iteration) {
      const MatrixXd Z = C_ - combined(y);
      const VectorXd z = c_ - rows(y);
      const double gap = X.cwiseProduct(Z).sum() + x.dot(z);
      VectorXd residual = adjoint(X, x);
      residual[m_] += 1;
      if (y[m_] - gap - residual.cwiseAbs().maxCoeff() * largest_total_weight > feasible_below)
        return std::nullopt;

      const MatrixXd inverse = Z.llt().solve(MatrixXd::Identity(n_, n_));
      const double target = centring * gap / static_cast<double>(n_ + z.size());
      VectorXd right = -target * adjoint(inverse, z.cwiseInverse());
      right[m_] -= 1;
      const Eigen::LLT<MatrixXd> schur(schur_complement(X, inverse, x.cwiseQuotient(z)));
      const VectorXd dy = schur.solve(right);
      if (schur.info() != Eigen::Success || !dy.allFinite()) break;
      const MatrixXd dZ = -combined(dy);
      const VectorXd dz = -rows(dy);
      const MatrixXd lopsided = target * inverse - X - X * dZ * inverse;
      const MatrixXd dX = (lopsided + lopsided.transpose()) / 2;
      const VectorXd dx = (target - x.array() * (z + dz).array()) / z.array();
      const double primal = step_within(X, dX, x, dx);
      const double dual = step_within(Z, dZ, z, dz);
      X += primal * dX;
      x += primal * dx;
      y += dual * dy;
      centring = std::min(primal, dual) > 0.7 ? 0.1 : 0.4;
    }
    if (!(y[m_] <= feasible_if_stalled)) return std::nullopt;
    return y.head(m_).cwiseProduct(scale_);
  }

 private:
  MatrixXd combined(const VectorXd& y) const { return VectorXd(A_ * y).reshaped(n_, n_); }

  /// The last m say that the weights are not negative.
  VectorXd rows(const VectorXd& y) const {
    return (VectorXd(c_.size()) << B_ * y, -y.head(m_)).finished();
  }

  VectorXd adjoint(const MatrixXd& X, const VectorXd& x) const {
    VectorXd sum = A_.transpose() * VectorXd(X.reshaped()) + B_.transpose() * x.head(B_.rows());
    sum.head(m_) -= x.tail(m_);
    return sum;
  }

  MatrixXd schur_complement(const MatrixXd& X, const MatrixXd& inverse,
                            const VectorXd& ratios) const {
    MatrixXd products(n_ * n_, m_ + 1);
    for (Eigen::Index j = 0; j <= m_; ++j) {
      const MatrixXd left = X * Eigen::Map<const MatrixXd>(A_.col(j).data(), n_, n_);
      Eigen::Map<MatrixXd>(products.col(j).data(), n_, n_) = left * inverse;
    }
    const MatrixXd weighted = ratios.head(B_.rows()).asDiagonal() * B_;
    MatrixXd schur = A_.transpose() * products + B_.transpose() * weighted;
    schur.diagonal().head(m_) += ratios.tail(m_);
    schur.diagonal() *= 1 + 1e-13;
    return schur;
  }

  static double step_within(const MatrixXd& M, const MatrixXd& dM, const VectorXd& v,
                            const VectorXd& dv) {
    double step = std::min(1 / 0.9, 1 / std::max((-dv.array() / v.array()).maxCoeff(), 1e-300));
    while (step > 1e-8 && MatrixXd(M + step * dM).llt().info() != Eigen::Success) step *= 0.8;
    return 0.9 * step;
  }

  Eigen::Index m_;
  Eigen::Index n_ = 0;
  VectorXd scale_;
  MatrixXd C_;
  MatrixXd A_;
  MatrixXd B_;
  VectorXd c_;
};

}  // namespace

std::optional<VectorXd> weights_for(const Sampled& goal, const std::vector<const Sampled*>& facts) {
  return Solver(goal, facts).solve();
}

}  // namespace optcheck::properties::detail::prover
