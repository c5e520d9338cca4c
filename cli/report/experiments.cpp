#include "cli/report/experiments.hpp"

#include <fmt/format.h>

#include <numbers>
#include <optcheck/detail/products.hpp>
#include <random>

#include "properties/arithmetic/svd.hpp"
#include "properties/claims/implementation.hpp"

namespace optcheck::cli::detail {

namespace {

using Values = Vector<double>;
using Table = Matrix<double>;
using optcheck::detail::times;
using optcheck::detail::transpose_times;

constexpr int iterations = 300;
constexpr double lasso_L = 10;

const properties::Implementation<double>& code() { return properties::library<double>(); }

/// By Box and Muller, since std::normal_distribution differs between platforms and seeds must not.
class Gaussian {
 public:
  explicit Gaussian(std::uint64_t seed) : bits_(seed) {}

  Table operator()(Index rows, Index columns = 1) {
    Table table(rows, columns);
    for (double& entry : table.reshaped()) {
      const double radius = std::sqrt(-2 * std::log(uniform()));
      entry = radius * std::cos(2 * std::numbers::pi * uniform());
    }
    return table;
  }

  /// By Gram and Schmidt.
  Table orthonormal(Index rows, Index columns) {
    Table Q = (*this)(rows, columns);
    for (Index j = 0; j < columns; ++j) {
      for (Index i = 0; i < j; ++i) Q.col(j) -= Q.col(i).dot(Q.col(j)) * Q.col(i);
      Q.col(j).normalize();
    }
    return Q;
  }

 private:
  double uniform() { return std::ldexp(static_cast<double>(bits_() >> 11) + 1, -53); }

  std::mt19937_64 bits_;
};

/// f + λ‖x‖₁, or else f + λ‖X‖_* for a square X.
struct Experiment final : SubgradientOracle<double> {
  Experiment(Handle<SmoothFunction<double>> f, double L, double lambda, Values x0, Index side = 0)
      : SubgradientOracle("experiment"),
        f(std::move(f)),
        r(side == 0 ? code().l1_norm(lambda) : code().nuclear_norm(lambda, side, side)),
        L(L),
        lambda(lambda),
        x0(std::move(x0)),
        side(side) {}

  double phi(const Values& x) const { return f->value(x) + r->value(x); }
  Values subgradient_at(const Values& x) const override {
    return f->gradient(x) + lambda * x.cwiseSign();
  }

  double sparsity(const Values& x) const {
    if (side == 0) return static_cast<double>((x.array() != 0).count());
    const Values sigma = optcheck::detail::svd<double>(x.reshaped(side, side), false).sigma;
    return static_cast<double>((sigma.array() > 1e-10 * sigma[0]).count());
  }

  /// With steps α/k^power, for α = 1/L.
  Iterates<double> subgradient_method(double power) const {
    const StepRule<double> rule = [this, power](int i, const Values& /*g*/) {
      return 1 / (L * std::pow(i + 1, power));
    };
    return code().subgradient_method(*this, x0, rule, std::nullopt);
  }

  /// The least value on a much longer run, restarted now and then.
  double optimum() const {
    Values x = x0;
    double least = phi(x);
    for (int restart = 0; restart < 8; ++restart) {
      for (const auto& [k, iterate] : up_to(iterations, code().fista(f, r, x, L))) x = iterate;
      least = std::min(least, phi(x));
    }
    return least;
  }

  Figure figure(std::string heading, std::string caption,
                const std::vector<std::pair<std::string, Iterates<double>>>& methods) const {
    const double least = optimum();
    Plot gaps{"", "k", "gap", false, true, {}, 1e-12};
    Plot sparsities{"", "k", side == 0 ? "non-zero entries" : "rank", true, false};
    for (const auto& [label, method] : methods) {
      gaps.series.push_back({label, "line"});
      sparsities.series.push_back({label, "line"});
      for (const auto& [k, x] : up_to(iterations, method)) {
        gaps.series.back().points.push_back({1.0 * k, std::max(phi(x) - least, 1e-13)});
        if (k > 0) sparsities.series.back().points.push_back({1.0 * k, sparsity(x)});
      }
    }
    return {std::move(heading), std::move(caption), {gaps, sparsities}};
  }

  Figure comparison(std::string heading, std::string caption) const {
    std::vector<std::pair<std::string, Iterates<double>>> methods{
        {"ISTA", code().proximal_gradient(f, r, x0, 1 / L)}, {"FISTA", code().fista(f, r, x0, L)}};
    if (side == 0) methods.emplace_back("subgradient, α/√k", subgradient_method(0.5));
    return figure(std::move(heading), std::move(caption), methods);
  }

  Handle<SmoothFunction<double>> f;
  Handle<Proximable<double>> r;
  double L;
  double lambda;
  Values x0;
  Index side;
};

/// The eigenvalues of AᵀA/m run from μ to L, and crowd toward μ.
Experiment lasso(std::uint64_t seed, Index m, Index n, double mu, double lambda) {
  Gaussian gaussian(seed);
  const Values sigma =
      (m * (mu + (lasso_L - mu) * Values::LinSpaced(n, 0, 1).array().square())).sqrt();
  const Table scaled = gaussian.orthonormal(m, n) * sigma.asDiagonal();
  const Table A = scaled.lazyProduct(gaussian.orthonormal(n, n));
  const Values signal = times<double>(A, gaussian(n) / 2);
  const Values b = signal + gaussian(m);
  return {code().least_squares(A, b), lasso_L, lambda, gaussian(n)};
}

std::string lasso_caption(const char* size, double mu) {
  return fmt::format(
      R"($\|Ax - b\|^2/(2m) + \lambda \|x\|_1$ for $A$ of {}, with $\mu = {}$, $L = {}$ and $\alpha = 1/L$.)",
      size, mu, lasso_L);
}

Figure step_sizes(std::uint64_t seed, double mu) {
  const Experiment problem = lasso(seed, 100, 100, mu, 1);
  return problem.figure(fmt::format("Subgradient steps, λ = 1, μ = {}", mu),
                        lasso_caption("100 × 100", mu),
                        {{"α", problem.subgradient_method(0)},
                         {"α/√k", problem.subgradient_method(0.5)},
                         {"α/k", problem.subgradient_method(1)}});
}

Figure logistic(std::uint64_t seed, double lambda) {
  constexpr Index m = 300;
  constexpr Index n = 50;
  constexpr double threshold = 0.26;
  Gaussian gaussian(seed);
  Table A = gaussian(m, n);
  const Values scores = times<double>(A, gaussian(n));
  const Values labels = (scores + gaussian(m)).cwiseSign();
  A *= threshold * 2 * m / transpose_times(A, labels).cwiseAbs().maxCoeff();
  return Experiment(code().logistic(A, labels),
                    optcheck::detail::squared_spectral_norm(A) / (4 * m), lambda, gaussian(n))
      .comparison(
          fmt::format("ℓ₁-logistic regression, λ = {}", lambda),
          fmt::format(
              R"(300 samples of 50 features, scaled so that $\|\nabla f(0)\|_\infty = {}$: for any larger $\lambda$ the solution is 0.)",
              threshold));
}

Figure softmax(std::uint64_t seed) {
  constexpr Index m = 200;
  constexpr Index n = 20;
  constexpr Index classes = 4;
  Gaussian gaussian(seed);
  const Table A = gaussian(m, n);
  Table scores = A.lazyProduct(gaussian(n, classes));
  scores += 2 * gaussian(m, classes);
  std::vector<Index> labels(m);
  for (Index i = 0; i < m; ++i) scores.row(i).maxCoeff(&labels[i]);
  return Experiment(code().softmax(A, labels, classes),
                    optcheck::detail::squared_spectral_norm(A) / (2 * m), 0.01,
                    gaussian(n * classes))
      .comparison("Softmax regression, λ = 0.01",
                  R"(200 samples of 20 features in 4 classes, plus $\lambda \|W\|_1$.)");
}

Figure matrix_completion(std::uint64_t seed) {
  constexpr Index side = 20;
  Gaussian gaussian(seed);
  const Table left = gaussian(side, 2);
  const Table M = left.lazyProduct(gaussian(2, side));
  const Mask observed = gaussian(side, side).array() > 0;
  return Experiment(code().masked_squares(M, observed), 1, 0.3, Values::Zero(side * side), side)
      .comparison(
          "Matrix completion, λ = 0.3",
          R"($\|P_\Omega(X - M)\|_F^2/2 + \lambda \|X\|_*$ for a 20 × 20 matrix of rank 2, of which about half is seen.)");
}

Figure wolfe_path() {
  const auto f = [](double u, double v) {
    return u >= std::abs(v) ? 5 * std::hypot(3 * u, 4 * v) : 9 * u + 16 * std::abs(v);
  };
  Plot plane{"", "u", "v", false, false, {{"steepest descent", "line"}}};
  Plot values{"", "k", "f, which is unbounded below", false, true, {{"steepest descent", "line"}}};
  std::array<double, 2> x{5, 4};
  for (int k = 0; k <= 30; ++k) {
    plane.series[0].points.push_back(x);
    values.series[0].points.push_back({1.0 * k, f(x[0], x[1])});
    // Where u > |v|, f is the root of a quadratic and has the same exact steps.
    const std::array g{9 * x[0], 16 * x[1]};
    const double step = (g[0] * g[0] + g[1] * g[1]) / (9 * g[0] * g[0] + 16 * g[1] * g[1]);
    x = {x[0] - step * g[0], x[1] - step * g[1]};
  }
  // f is homogeneous, so a level curve is found ray by ray.
  for (const double level : {10.0, 30.0, 60.0, f(5, 4)}) {
    Series& curve = plane.series.emplace_back(Series{"", "faint"});
    for (int degrees = -150; degrees <= 150; degrees += 2) {
      const std::array ray{std::cos(degrees * std::numbers::pi / 180),
                           std::sin(degrees * std::numbers::pi / 180)};
      const double reach = level / f(ray[0], ray[1]);
      if (reach > 0 && reach * ray[0] > -2)
        curve.points.push_back({reach * ray[0], reach * ray[1]});
    }
  }
  return {"Wolfe's example",
          "Steepest descent with exact line search from $(5, 4)$, over the level curves. It tends "
          "to $(0, 0)$, though $f$ goes on falling to the left.",
          {plane, values}};
}

}  // namespace

std::vector<std::function<Figure()>> experiments(std::uint64_t seed) {
  std::vector<std::function<Figure()>> all;
  for (const double lambda : {0.0, 0.1, 1.0}) {
    all.emplace_back([=] {
      return lasso(seed, 1000, 100, 0, lambda)
          .comparison(fmt::format("Lasso, λ = {}", lambda), lasso_caption("1000 × 100", 0));
    });
  }
  for (const double mu : {0.0, 1.0}) all.emplace_back([=] { return step_sizes(seed, mu); });
  for (const double lambda : {0.1, 0.25, 0.27})
    all.emplace_back([=] { return logistic(seed, lambda); });
  all.insert(all.end(),
             {[=] { return softmax(seed); }, [=] { return matrix_completion(seed); }, wolfe_path});
  return all;
}

}  // namespace optcheck::cli::detail
