// Every assignment's functions in C++. The faults are edits of this file.
#include <Eigen/Dense>
#include <algorithm>
#include <functional>
#include <vector>

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Gradient = std::function<VectorXd(const VectorXd&)>;
using ProxMap = std::function<VectorXd(const VectorXd&, double)>;

VectorXd soft(const VectorXd& x, double t) { return x - x.cwiseMax(-t).cwiseMin(t); }

VectorXd prox_l1(const VectorXd& x, double alpha, double lam) { return soft(x, alpha * lam); }

VectorXd prox_squared_l2(VectorXd& x, double alpha, double lam) { return x /= 1 + alpha * lam; }

VectorXd prox_group_l2(VectorXd x, double alpha, double lam,
                       const std::vector<std::vector<Eigen::Index>>& groups) {
  for (const auto& group : groups) {
    const double length = x(group).norm();
    if (length > 0) x(group) *= std::max(length - alpha * lam, 0.0) / length;
  }
  return x;
}

MatrixXd prox_nuclear(const MatrixXd& X, double alpha, double lam) {
  const Eigen::JacobiSVD<MatrixXd> svd(X, Eigen::ComputeThinU | Eigen::ComputeThinV);
  const VectorXd sigma = soft(svd.singularValues(), lam * alpha);
  return svd.matrixU() * sigma.asDiagonal() * svd.matrixV().transpose();
}

VectorXd project_box(const VectorXd& x, const VectorXd& lo, const VectorXd& hi) {
  return x.cwiseMax(lo).cwiseMin(hi);
}

VectorXd project_l2_ball(const VectorXd& x, double radius) {
  if (x.norm() <= radius) return x;
  return radius * x.normalized();
}

/// The t for which max(x − t, 0) sums to total.
double threshold(VectorXd x, double total) {
  std::sort(x.begin(), x.end(), std::greater<>());
  double t = x[0] - total;
  for (int i = 1; i <= x.size(); ++i) t = std::max(t, (x.head(i).sum() - total) / i);
  return t;
}

VectorXd project_l1_ball(const VectorXd& x, double radius) {
  if (x.lpNorm<1>() <= radius) return x;
  return x.cwiseSign().array() * (x.array().abs() - threshold(x.cwiseAbs(), radius)).max(0);
}

VectorXd project_simplex(const VectorXd& x, double total) {
  return (x.array() - threshold(x, total)).max(0);
}

VectorXd ista(const Gradient& grad, const ProxMap& prox, VectorXd x, double L, int k) {
  while (k-- > 0) x = prox(x - grad(x) / L, 1 / L);
  return x;
}

VectorXd fista(const Gradient& grad, const ProxMap& prox, VectorXd x, double L, int k) {
  VectorXd y = x;
  double t = 1;
  for (int i = 0; i < k; ++i) {
    const VectorXd previous = x;
    x = prox(y - grad(y) / L, 1 / L);
    const double t_before = t;
    t = (1 + std::sqrt(1 + 4 * t * t)) / 2;
    y = x + (t_before - 1) / t * (x - previous);
  }
  return x;
}

template <class Grad, class Prox>
VectorXd fista_strong(Grad grad, Prox prox, VectorXd x, double L, double mu, int k) {
  const double beta = (std::sqrt(L / mu) - 1) / (std::sqrt(L / mu) + 1);
  for (VectorXd y = x; k > 0; --k) {
    const VectorXd next = prox(y - grad(y) / L, 1 / L);
    y = next + beta * (next - x);
    x = next;
  }
  return x;
}

VectorXd subgrad_l1(const VectorXd& x) { return x.cwiseSign(); }

VectorXd subgrad_max_affine(const MatrixXd& A, const VectorXd& b, const VectorXd& x) {
  Eigen::Index top = 0;
  (A * x + b).maxCoeff(&top);
  return A.row(top);
}

VectorXd subgradient_method(const std::function<double(VectorXd)>& f, const Gradient& subgrad,
                            VectorXd x, const std::function<double(int)>& step, int k) {
  VectorXd best = x;
  for (int i = 0; i < k; ++i) {
    x -= step(i) * subgrad(x);
    if (f(x) < f(best)) best = x;
  }
  return best;
}

VectorXd lmo_simplex(const VectorXd& g, double total) {
  return total * VectorXd::Unit(g.size(), std::min_element(g.begin(), g.end()) - g.begin());
}

VectorXd lmo_l1_ball(const VectorXd& g, double radius) {
  return -lmo_simplex(-g.cwiseAbs(), radius).cwiseProduct(g.cwiseSign());
}

VectorXd lmo_l2_ball(const VectorXd& g, double radius) { return -radius * g.normalized(); }

VectorXd frank_wolfe(const Gradient& grad, const Gradient& lmo, VectorXd x, int k) {
  for (int i = 0; i < k; ++i) x += 2.0 / (i + 2) * (lmo(grad(x)) - x);
  return x;
}

double kl(const VectorXd& x, const VectorXd& y) {
  return (x.array() > 0).select(x.array() * (x.array() / y.array()).log(), 0).sum();
}

VectorXd entropic_step(const VectorXd& x, const VectorXd& g, double gamma) {
  const VectorXd weights = x.array() * (-gamma * (g.array() - g.minCoeff())).exp();
  return weights / weights.sum();
}

VectorXd mirror_descent(const Gradient& grad, VectorXd x, double gamma, int k) {
  VectorXd sum = VectorXd::Zero(x.size());
  for (int i = 0; i < k; ++i) sum += x = entropic_step(x, grad(x), gamma);
  return sum / k;
}
