#include "theorems/course.hpp"
#include "theorems/more_cases.hpp"

namespace optcheck::theorems {

OPTCHECK_MORE_CASES("fw.optimality") {
  const auto p = compact_problem(given);
  const auto least_slope = [&](const Vec& x) {
    const Vec g = p.f.gradient(x);
    return dot(g, p.C.minimise_linear(g) - x);
  };
  check.side("a minimiser");
  check.at_least(least_slope(p.x_star), 0);
  check.at_least(dot(p.f.gradient(p.x_star), p.x0 - p.x_star), 0);
  check.at_least(p.gap(p.x0), 0);
  if (clearly_less(0, p.gap(p.x0))) {
    check.side("not a minimiser");
    check.below(least_slope(p.x0), 0);
  }
}

OPTCHECK_CLAIM("fw.sparsity",
               {.title = "Frank–Wolfe adds one coordinate a step",
                .statement = "$x_k$ has at most $k$ non-zero coordinates.",
                .hypotheses = R"($f$ is convex and smooth; $C$ is an $\ell_1$ ball; $x_0 = 0$.)",
                .origin = spoken}) {
  const Space<T> space = any_space(given);
  const Set<T> C = set_of_kind(given, space, "l1 ball");
  const auto p = constrained_problem(given, space, C, any_mu(given));
  const auto K = given.open_horizon(1, 10);
  const auto method = given.code().frank_wolfe(p.f.oracle, C.oracle, Vec::zero(space.n).value());
  const auto x = run::iterates(given, method, K, C.extent);
  for (const auto k : check.each(0, K)) check.at_most(x[k].nonzeros(), k);
}

}  // namespace optcheck::theorems
