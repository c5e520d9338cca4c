// The C++ side of the benchmark: `optcheck_bench WHAT` prints what it measured.
#include <fmt/format.h>

#include <chrono>
#include <optcheck/methods/fista.hpp>
#include <optcheck/methods/solve.hpp>
#include <optcheck/prox/l1_norm.hpp>
#include <optcheck/smooth/least_squares.hpp>

#include "properties/claims/registry.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/runner.hpp"
#include "properties/files/shelf.hpp"
#include "properties/language/print.hpp"

namespace {

using namespace optcheck;
using namespace optcheck::properties;

double seconds_for(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The claim as a lecturer would write it: its iterates come from the recurrence in the file.
Claim without_the_library(const Claim& claim) {
  properties::detail::thm::Block block = claim.theorem->block;
  std::erase_if(block.lines, [](const properties::detail::thm::Line& line) {
    return line.keyword == properties::detail::thm::Keyword::library;
  });
  return properties::detail::thm::claims_in("bench.thm", printed(block)).at(0);
}

/// Instances of pg.sublinear a second, with n = 8 and 100 iterations: drawn, built, run and
/// compared.
double instances_a_second(const Claim& claim, bool in_high_precision,
                          bool only_the_baselines_family) {
  Settings settings{.cases = 10'000,
                    .high_precision_cases = 0,
                    .search_effort = 0,
                    .pinned = {{{"n", {8}}, {"K", {100}}}}};
  if (only_the_baselines_family) {
    settings.pinned.set({"f.family", {0}});
    settings.pinned.set({"r.family", {0}});
    settings.pinned.set({.name = "f", .option = "quadratic"});
    settings.pinned.set({.name = "r", .option = "l1"});
  }
  const auto require = [](bool held) {
    if (!held) throw std::runtime_error("pg.sublinear did not hold");
  };
  if (!in_high_precision) {
    return settings.cases /
           seconds_for([&] { require(examine(claim, settings).verdict == Verdict::holds); });
  }
  constexpr int cases = 202;
  const properties::detail::Runner runner(claim, settings);
  return cases / seconds_for([&] {
           for (int i = 0; i < cases; ++i)
             require(runner.run(runner.draw(i).instance, 50).is_clean());
         });
}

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

int main(int argc, char** argv) try {
  const std::string_view what = argc == 2 ? argv[1] : "";
  if (what == "fista") {
    const auto [library, bare] = fista_against_a_bare_loop();
    fmt::print("{} {}\n", library, bare);
  } else if (what == "double" || what == "precise") {
    const Claim& claim = Catalogue::registered().at("pg.sublinear");
    fmt::print("{} {} {}\n",
               instances_a_second(without_the_library(claim), what == "precise", true),
               instances_a_second(claim, what == "precise", true),
               instances_a_second(claim, what == "precise", false));
  } else {
    throw std::invalid_argument("the argument must be double, precise or fista");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "optcheck_bench: %s\n", error.what());
  return 2;
}
