#include "theorems/course.hpp"
#include "theorems/subgradient/steps.hpp"

namespace optcheck::theorems {

OPTCHECK_CLAIM(
    "subgradient.one-step",
    {.title = "One step of the subgradient method",
     .statement =
         R"($2\alpha_i (f(x_i) - f^*) \le (1 - \mu\alpha_i) \|x_i - x^*\|^2 - \|x_{i+1} - x^*\|^2 + \alpha_i^2 \|g_i\|^2$.)",
     .hypotheses =
         R"($f$ is $\mu$-strongly convex, $\mu \ge 0$; $\alpha_i > 0$; $g_i$ is any subgradient.)"}) {
  const auto K = given.open_horizon(1, 4);
  const auto p = problem_for_run(given, K, any_mu(given));
  const auto alpha = any_subgradient_steps(given, p, K);
  const auto x = run::subgradient(p, alpha);
  for (const auto k : check.each(1, K)) {
    const auto i = k - 1;
    const Vec g = p.subgradient(x[i]);
    const Scalar before = squared_distance(x[i], p.x_star);
    const Scalar after = squared_distance(x[i + 1], p.x_star);
    const Scalar overshoot = square(alpha[i]) * squared_norm(g);
    check.step("the square expanded")
        .equal(after, before - 2 * alpha[i] * dot(g, x[i] - p.x_star) + overshoot);
    check.step("the subgradient inequality")
        .at_most(p.gap(x[i]) + p.mu / 2 * before, dot(g, x[i] - p.x_star));
    check.at_most(2 * alpha[i] * p.gap(x[i]), (1 - p.mu * alpha[i]) * before - after + overshoot);
  }
}

namespace {

template <class T>
void general_bound(Given<T>& given, Check<T>& check, const NonsmoothProblem<T>& p,
                   const Count<T>& K) {
  const auto alpha = any_subgradient_steps(given, p, K);
  const auto x = run::subgradient(p, alpha);
  Number<T> best = p.gap(p.x0);
  Number<T> weighted_gaps = 0;
  Number<T> steps = 0;
  Number<T> squares = 0;
  Number<T> moves = 0;
  for (const auto k : check.each(1, K)) {
    const auto i = k - 1;
    const Number<T> gap = p.gap(x[i]);
    best = min(best, gap);
    weighted_gaps += 2 * alpha[i] * gap;
    steps += alpha[i];
    squares += square(alpha[i]);
    moves += square(alpha[i]) * squared_norm(p.subgradient(x[i]));

    if (p.C) check.step("the iterates are in C").at_most(p.C->distance_outside(x[k]), 0);
    check.step("the telescoped sum")
        .at_most(weighted_gaps + squared_distance(x[k], p.x_star), square(p.R) + moves);
    check.step("the last distance dropped").at_most(weighted_gaps, square(p.R) + moves);
    check.step("‖gᵢ‖ ≤ G").at_most(moves, square(p.G) * squares);
    check.step("the best is below the mean").at_most(best * 2 * steps, weighted_gaps);
    check.at_most(best, subgradient_bound(p.R, p.G, steps, squares));
  }
}

}  // namespace

OPTCHECK_CLAIM(
    "subgradient.general-steps",
    {.title = "The subgradient method with any steps",
     .statement =
         R"($\mathrm{best}_k \le (R^2 + G^2 \sum_{i<k} \alpha_i^2) / (2 \sum_{i<k} \alpha_i)$.)",
     .hypotheses = R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i > 0$.)"}) {
  const auto K = given.horizon();
  general_bound(given, check, problem_for_run(given, K), K);
}

OPTCHECK_CLAIM(
    "subgradient.projected",
    {.title = "The projected subgradient method",
     .statement =
         R"(With a projection on $C$ after each step, $\mathrm{best}_k \le (R^2 + G^2 \sum_{i<k} \alpha_i^2) / (2 \sum_{i<k} \alpha_i)$.)",
     .hypotheses =
         R"($f$ is convex; $C$ is closed and convex; $x_0 \in C$; $\|g_i\| \le G$; $\alpha_i > 0$.)",
     .origin = spoken}) {
  const auto K = given.horizon();
  const Space<T> space = lipschitz_space(given, given.dimension());
  const Set<T> C = closed_set(given, space);
  general_bound(given, check, nonsmooth_problem(given, space, C), K);
}

OPTCHECK_CLAIM(
    "subgradient.square-summable",
    {.title = "Square-summable steps converge",
     .statement =
         R"($\mathrm{best}_k \le (R^2 + G^2 c^2 \cdot 2p/(2p - 1)) / (2 \sum_{i<k} \alpha_i)$, which tends to 0.)",
     .hypotheses =
         R"($f$ is convex; $\|g_i\| \le G$; $\alpha_i = c/(i+1)^p$ with $1/2 < p \le 1$.)"}) {
  const auto K = given.horizon();
  const auto problem = problem_for_run(given, K);
  const Scalar c = any_subgradient_step(given, problem, "c");
  const Scalar p = given.let("p", (1 + given.positive_fraction("2p - 1")) / 2);
  const auto x =
      run::subgradient(problem, given.code().square_summable_step(c.value(), p.value()), K);
  const auto best = best_gaps(problem, x);
  const Scalar all_squares = square(c) * 2 * p / (2 * p - 1);
  Scalar steps = 0;
  Scalar squares = 0;
  for (const auto k : check.each(1, K)) {
    const Scalar alpha = c / pow(k, p);
    steps += alpha;
    squares += square(alpha);
    takes_step(check, problem, x, k, alpha);
    check.step("the squares are summable").at_most(squares, all_squares);
    check.step("the steps are not: Σαᵢ ≥ c·ln(k + 1)").at_least(steps, c * log(k + 1));
    check.at_most(best[k], (square(problem.R) + square(problem.G) * all_squares) / (2 * steps));
  }
}

}  // namespace optcheck::theorems
