#include "properties/prover/feasibility.hpp"

#include <optcheck/detail/products.hpp>

#include "properties/semidefinite/dense.hpp"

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
    C_.resize(n_, n_);
    A_ = MatrixXd::Zero(n_ * n_, m_ + 1);
    const Eigen::Index scalars = goal.scalars.size();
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
    B_ = MatrixXd::Zero(2 * scalars + 1, m_ + 1);
    c_ = VectorXd::Zero(B_.rows() + m_);
    for (Eigen::Index j = 0; j < m_; ++j) {
      const double own =
          std::max(std::hypot(facts[j]->matrix.norm(), facts[j]->scalars.norm()), 1e-300);
      scale_[j] = size / own;
      store(*facts[j], own, &A_(0, j), &B_(0, j));
      B_(2 * scalars, j) = 1;
    }
    for (Eigen::Index i = 0; i < n_; ++i) A_(i * n_ + i, m_) = -1;
    std::fill_n(&B_(0, m_), 2 * scalars, -1);
    store(goal, size, C_.data(), c_.data());
    c_[2 * scalars] = largest_total_weight;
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

      const std::optional<MatrixXd> root = dense::cholesky(Z);
      if (!root) break;
      const MatrixXd inverse_root = dense::triangular_inverse(*root).transpose();
      const MatrixXd inverse = dense::inner_products(inverse_root, inverse_root);
      const double target = centring * gap / static_cast<double>(n_ + z.size());
      VectorXd dy = -target * adjoint(inverse, z.cwiseInverse());
      dy[m_] -= 1;
      MatrixXd schur = schur_complement(X, inverse, x.cwiseQuotient(z));
      if (!dense::factor_in_place(schur)) break;
      dense::substitute_forward(schur, dy.data(), dy.size());
      dense::substitute_backward(schur, dy.data(), dy.size());
      if (!dy.allFinite()) break;
      const MatrixXd dZ = -combined(dy);
      const VectorXd dz = -rows(dy);
      const MatrixXd lopsided = target * inverse - X - between(X, dZ, inverse);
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
  /// X·M·Y, for symmetric X and M.
  static MatrixXd between(const MatrixXd& X, const MatrixXd& M, const MatrixXd& Y) {
    return dense::inner_products(dense::inner_products(M, X), Y);
  }

  MatrixXd combined(const VectorXd& y) const {
    MatrixXd sum = optcheck::detail::times(A_, y);
    sum.resize(n_, n_);
    return sum;
  }

  /// The last m say that the weights are not negative.
  VectorXd rows(const VectorXd& y) const {
    VectorXd all(c_.size());
    all.head(B_.rows()) = optcheck::detail::times(B_, y);
    all.tail(m_) = -y.head(m_);
    return all;
  }

  VectorXd adjoint(const MatrixXd& X, const VectorXd& x) const {
    VectorXd sum(m_ + 1);
    for (Eigen::Index j = 0; j <= m_; ++j)
      sum[j] =
          dense::dot(&A_(0, j), X.data(), X.size()) + dense::dot(&B_(0, j), x.data(), B_.rows());
    sum.head(m_) -= x.tail(m_);
    return sum;
  }

  MatrixXd schur_complement(const MatrixXd& X, const MatrixXd& inverse,
                            const VectorXd& ratios) const {
    MatrixXd products(n_ * n_, m_ + 1);
    MatrixXd A(n_, n_);
    for (Eigen::Index j = 0; j <= m_; ++j) {
      std::copy_n(&A_(0, j), A.size(), A.data());
      std::copy_n(between(X, A, inverse).data(), A.size(), &products(0, j));
    }
    const MatrixXd weighted = ratios.head(B_.rows()).asDiagonal() * B_;
    MatrixXd schur = dense::inner_products(A_, products) + dense::inner_products(B_, weighted);
    schur.diagonal().head(m_) += ratios.tail(m_);
    schur.diagonal() *= 1 + 1e-13;
    return schur;
  }

  static double step_within(const MatrixXd& M, const MatrixXd& dM, const VectorXd& v,
                            const VectorXd& dv) {
    double step = std::min(1 / 0.9, 1 / std::max((-dv.array() / v.array()).maxCoeff(), 1e-300));
    while (step > 1e-8 && !dense::cholesky<double>(M + step * dM)) step *= 0.8;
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
