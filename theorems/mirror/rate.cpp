#include "theorems/course.hpp"
#include "theorems/mirror/laws.hpp"

namespace optcheck::theorems {

namespace {

template <class T>
struct MirrorRun {
  explicit MirrorRun(Given<T>& given)
      : map(Mirror<T>::any(given)),
        p(mirror_problem(given, map)),
        gamma(short_step(given, p.L, "γ")),
        K(given.open_horizon(1, 40)),
        x(run::mirror_descent(p, map, gamma, K)) {}

  /// V(x*, x_k).
  Number<T> V(const Count<T>& k) const { return map.V(p.x_star, x[k]); }

  /// ‖x_k − x_{k−1}‖².
  Number<T> move2(const Count<T>& k) const { return square(map.norm_of(x[k] - x[k - 1])); }

  Mirror<T> map;
  ConstrainedProblem<T> p;
  Number<T> gamma;
  Count<T> K;
  Run<T> x;
};

}  // namespace

OPTCHECK_CLAIM(
    "mirror.one-step",
    {.title = "One step of mirror descent",
     .statement = R"($\gamma (f(x_{k+1}) - f^*) \le V(x^*, x_k) - V(x^*, x_{k+1})$.)",
     .hypotheses =
         R"($f$ is convex, and $L$-smooth in the norm of $\psi$; $0 < \gamma \le 1/L$.)"}) {
  const MirrorRun<T> run(given);
  const auto& [map, p, gamma, K, x] = run;
  for (const auto k : check.each(1, K)) {
    const Scalar gap = p.gap(x[k]);
    const Scalar progress = run.V(k - 1) - run.V(k);
    const Scalar pull = dot(map.gradient(x[k]) - map.gradient(x[k - 1]), p.x_star - x[k]);
    check.step("step optimality at x*")
        .at_most(gamma * dot(p.f.gradient(x[k - 1]), x[k] - p.x_star), pull);
    check.step("the three-point identity").equal(pull, progress - map.V(x[k], x[k - 1]));
    check.step("smoothness and strong convexity")
        .at_most(gamma * gap, progress + (gamma * p.L - 1) / 2 * run.move2(k));
    check.at_most(gamma * gap, progress);
  }
}

OPTCHECK_CLAIM(
    "erratum.mirror-missing-l",
    {.title = "The smoothness constant is missing",
     .statement =
         R"($\gamma (f(x_{k+1}) - f^*) \le V(x^*, x_k) - V(x^*, x_{k+1}) + ((\gamma - 1)/2) \|x_{k+1} - x_k\|^2$.)",
     .hypotheses = R"($f$ is convex, and $L$-smooth in the norm of $\psi$; $0 < \gamma \le 1/L$.)",
     .expected = Verdict::refuted,
     .related = "mirror.one-step"}) {
  const MirrorRun<T> run(given);
  for (const auto k : check.each(1, run.K)) {
    check.at_most(run.gamma * run.p.gap(run.x[k]),
                  run.V(k - 1) - run.V(k) + (run.gamma - 1) / 2 * run.move2(k));
  }
}

// In the next two, k = K + 1 is the number of iterates in the mean.

OPTCHECK_CLAIM(
    "mirror.rate",
    {.title = "Mirror descent converges as 1/K",
     .statement =
         R"($f(\bar{x}) - f^* \le V(x^*, x_0)/(\gamma (K+1))$ for the mean $\bar{x}$ of $x_1, \dots, x_{K+1}$.)",
     .hypotheses =
         R"($f$ is convex, and $L$-smooth in the norm of $\psi$; $0 < \gamma \le 1/L$.)"}) {
  const MirrorRun<T> run(given);
  const Scalar V0 = run.V(0);
  Vec sum = Vec::zero(run.p.space.n);
  for (const auto k : check.each(1, run.K)) {
    sum += run.x[k];
    check.at_most(run.p.gap(sum / k), mirror_bound(V0, run.gamma, k));
  }
}

OPTCHECK_CLAIM(
    "erratum.mirror-denominator",
    {.title = "The denominator loses its brackets",
     .statement =
         R"($f(\bar{x}) - f^* \le V(x^*, x_0)/(\gamma K + 1)$ for the mean $\bar{x}$ of $x_1, \dots, x_{K+1}$.)",
     .hypotheses = R"($f$ is convex, and $L$-smooth in the norm of $\psi$; $0 < \gamma \le 1/L$.)",
     .expected = Verdict::refuted,
     .related = "mirror.rate"}) {
  const MirrorRun<T> run(given);
  for (const auto k : check.each(1, run.K)) {
    check.at_most(run.p.gap(mean(run.x, 1, k)), run.V(0) / (run.gamma * (k - 1) + 1));
  }
}

OPTCHECK_CLAIM(
    "mirror.nonsmooth",
    {.title = "Mirror descent with subgradients gives 1/√k",
     .statement =
         R"($f(\bar{x}) - f^* \le G \sqrt{2 V_0/k}$ for the mean $\bar{x}$ of $x_0, \dots, x_{k-1}$.)",
     .hypotheses =
         R"($f$ is convex; $G$ bounds the dual norms of the subgradients; $V_0 = V(x^*, x_0)$; $\gamma = \sqrt{2 V_0/k}/G > 0$.)",
     .origin = added}) {
  const auto map = Mirror<T>::any(given);
  const auto p = nonsmooth_mirror_problem(given, map);
  const auto k = given.horizon();
  const Scalar V0 = map.V(p.x_star, p.x0);
  given.assume(clearly_less(0, V0));
  const bool is_least =
      given.choice("G bounds", {"the Euclidean norm", "the dual norm"}) == "the dual norm";
  const Scalar G = is_least ? given.let("G in the dual norm", map.lipschitz_constant(p)) : p.G;
  const auto x = run::mirror_descent(p, map, given.let("γ", sqrt(2 * V0 / k) / G), k);
  check.at(k);
  check.at_most(p.gap(mean(x, 0, k - 1)), G * sqrt(2 * V0 / k));
}

}  // namespace optcheck::theorems
