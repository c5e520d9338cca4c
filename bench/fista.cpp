// The library's FISTA against a bare loop. It is a program of its own, so that it is compiled as a
// user's would be, and links none of the engine's copies of the library's templates.
#include <cstdio>
#include <optcheck/methods/fista.hpp>
#include <optcheck/methods/solve.hpp>
#include <optcheck/prox/l1_norm.hpp>
#include <optcheck/smooth/least_squares.hpp>

#include "bench/stopwatch.hpp"

namespace {

using namespace optcheck;

Eigen::VectorXd bare_fista(const Eigen::MatrixXd& A, const Eigen::VectorXd& b, double lambda,
                           double L, int iterations) {
  Eigen::VectorXd x = Eigen::VectorXd::Zero(A.cols());
  Eigen::VectorXd y = x;
  Eigen::VectorXd next = x;
  Eigen::VectorXd residual = b;
  double t = 1;
  for (int k = 0; k < iterations; ++k) {
    residual.noalias() = A * y;
    residual -= b;
    next.noalias() = A.transpose() * residual;
    next = y - next / (L * static_cast<double>(A.rows()));
    next -= next.cwiseMax(-lambda / L).cwiseMin(lambda / L);
    const double previous_t = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
    y = next + (previous_t - 1) / t * (next - x);
    x.swap(next);
  }
  return x;
}

/// Microseconds an iteration for the library and for the bare loop: the least of alternating runs.
std::pair<double, double> fista_against_a_bare_loop() {
  constexpr int iterations = 200;
  constexpr double lambda = 0.01;
  const Eigen::MatrixXd A = Eigen::MatrixXd::Random(1000, 100);
  const Eigen::VectorXd b = Eigen::VectorXd::Random(1000);
  const LeastSquares f(A, b);
  const L1Norm r(lambda);
  const double L = f.smoothness();
  auto library = infinity<double>();
  double bare = library;
  for (int round = 0; round < 60; ++round) {
    Eigen::VectorXd ours;
    Eigen::VectorXd theirs;
    library = std::min(
        library, seconds_for([&] {
          ours =
              solve(fista(f, r, Eigen::VectorXd::Zero(100), L), {.max_iterations = iterations}).x;
        }));
    bare = std::min(bare, seconds_for([&] { theirs = bare_fista(A, b, lambda, L, iterations); }));
    if (!ours.isApprox(theirs, 1e-9)) throw std::runtime_error("the two loops disagree");
  }
  return {library * 1e6 / iterations, bare * 1e6 / iterations};
}

}  // namespace

int main() try {
  const auto [library, bare] = fista_against_a_bare_loop();
  std::printf("%g %g\n", library, bare);
} catch (const std::exception& error) {
  std::fprintf(stderr, "optcheck_bench_fista: %s\n", error.what());
  return 2;
}
