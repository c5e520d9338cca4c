#include "grading/laws/problems.hpp"
#include "theorems/fista/laws.hpp"
#include "theorems/pg/laws.hpp"
#include "theorems/subgradient/steps.hpp"

// Methods that choose their own steps and stop by themselves. Correct ones differ in their
// iterates, so only guarantees are checked, give or take one iteration.

namespace optcheck::grading::detail {

namespace {

/// φ(x) = ‖Ax − b‖²/2 + λ‖x‖₁.
struct Lasso {
  Matrix<double> A;
  Plain b;
  double lambda;
  double L;
  Plain x_star;
  Plain x0;

  Plain residual(const Plain& x) const { return optcheck::detail::times(A, x) - b; }
  double f(const Plain& x) const { return residual(x).squaredNorm() / 2; }
  double r(const Plain& x) const { return lambda * x.lpNorm<1>(); }
  Plain grad(const Plain& x) const { return optcheck::detail::transpose_times(A, residual(x)); }
  Plain subgrad(const Plain& x) const { return grad(x) + lambda * x.cwiseSign(); }

  /// With the residual, scaled into the dual's feasible set.
  double duality_gap(const Plain& x) const {
    const Plain dual = residual(x) * (lambda / std::max(lambda, grad(x).lpNorm<Eigen::Infinity>()));
    return f(x) + r(x) + dual.squaredNorm() / 2 + b.dot(dual);
  }

  /// Computed to full accuracy, so the accuracy of the assignment applies to the gap itself.
  Scalar gap(const Plain& x) const { return Scalar::of(f(x) + r(x) - f(x_star) - r(x_star)); }
  Scalar R() const { return Scalar::of((x0 - x_star).norm()); }
};

/// Aᵀ(Ax* − b) = −λs for a drawn s ∈ ∂‖x*‖₁.
Lasso any_lasso(Draws& given, double root_of_L) {
  using optcheck::detail::times;
  const int n = given.dimension("n", 1, 4);
  const Frame<double> frame(given, "A", n, n);
  Plain sigma = root_of_L * given.usually_ones("singular values", n).value().cwiseMax(0.125);
  sigma[0] = root_of_L;
  const Matrix<double> A = frame.matrix(Vec::of(sigma));
  const double L = root_of_L * root_of_L;
  const double lambda = L * given.scale("lambda", -5, 0).value();
  const Vec x_star = given.vector("x*", n);
  const Plain s = l1_subgradient(given, "x*", x_star).value();
  const Plain b =
      times(A, x_star.value()) + lambda * times(frame.matrix(Vec::of(sigma.cwiseInverse())), s);
  const Vec offset = given.vector("x0 - x*", n);
  given.assume(norm(offset) > 0.25);
  return {A, b, lambda, L, x_star.value(), (x_star + offset).value()};
}

/// The large eigenvalues keep even an adaptive step short, so without momentum the small one is
/// still far from resolved after 1000 steps.
Lasso ill_conditioned_lasso() {
  constexpr int n = 10;
  Plain sigma = Plain::LinSpaced(n, 1, 0.1);
  sigma[n - 1] = 0.01;
  const Plain x0 = 16 * Plain::Unit(n, n - 1) + Plain::Constant(n, 0.25);
  return {sigma.asDiagonal(), Plain::Zero(n), 1e-9, 1, Plain::Zero(n), x0};
}

struct LassoOracles {
  LassoOracles(const Attempt& attempt, const Lasso& p) : attempt_(attempt), p_(p) {
    const std::string A = attempt.literal(p.A);
    const std::string b = attempt.literal(p.b);
    const std::string lambda = attempt.literal(p.lambda);
    const Formula residual{fmt::format("({} @ x - {})", A, b), fmt::format("({} * x - {})", A, b)};
    f = {"np.sum(" + residual.python + "**2) / 2", residual.cpp + ".squaredNorm() / 2"};
    r = {lambda + " * np.abs(x).sum()", lambda + " * x.lpNorm<1>()"};
    phi = {f.python + " + " + r.python, f.cpp + " + " + r.cpp};
    grad = {A + ".T @ " + residual.python, A + ".transpose() * " + residual.cpp};
    subgrad = {grad.python + " + " + lambda + " * np.sign(x)",
               grad.cpp + " + " + lambda + " * x.cwiseSign()"};
    duality_gap = {
        fmt::format("(lambda u: {} + u @ (u / 2 + {}))({} * {} / max({}, np.abs({}).max()))",
                    phi.python, b, residual.python, lambda, lambda, grad.python),
        fmt::format("[&](const Eigen::VectorXd& u) {{ return {} + u.dot(u / 2 + {}); }}({} * {} / "
                    "std::max({}, ({}).cwiseAbs().maxCoeff()))",
                    phi.cpp, b, residual.cpp, lambda, lambda, grad.cpp)};
  }

  using Formula = Attempt::Formula;

  Value function(const Formula& formula,
                 const std::function<double(const Lasso&, const Plain&)>& answer) const {
    return attempt_.function(p_.x0.size(), formula,
                             [answer, p = p_](const Plain& x) { return answer(p, x); });
  }
  Value map(const Formula& formula,
            const std::function<Plain(const Lasso&, const Plain&)>& answer) const {
    return attempt_.map(p_.x0.size(), formula,
                        [answer, p = p_](const Plain& x) { return answer(p, x); });
  }

  Formula f, r, phi, grad, subgrad, duality_gap;

 private:
  const Attempt& attempt_;
  const Lasso& p_;
};

/// What a method made of a problem, and what its theorem promises.
struct Solved {
  Scalar gap;
  Scalar bound;
  const char* oracle;
  int most_calls;
};

/// `parameter` is L₀ or α₀.
using Solver = Solved (*)(Attempt&, const Lasso&, double parameter, double tolerance, int k);

template <bool is_accelerated>
Solved by_backtracking(Attempt& attempt, const Lasso& p, double L0, double tolerance, int k) {
  const LassoOracles o(attempt, p);
  const Value x = attempt.call(
      {o.function(o.f, &Lasso::f), o.map(o.grad, &Lasso::grad), o.function(o.r, &Lasso::r),
       soft_threshold_oracle(attempt, p.x0.size(), p.lambda),
       o.function(o.duality_gap, &Lasso::duality_gap), p.x0, L0, tolerance, k},
      p.x_star);
  const Scalar L = Scalar::of(std::max(L0, 2 * p.L));
  // The simple momentum's bound, 2LR²/k², is the weakest of the accelerated ones.
  const Scalar bound = is_accelerated ? theorems::fista_bound(L, p.R(), k - 2)
                                      : theorems::sublinear_bound(p.R(), 1 / L, k - 1);
  const double trials =
      2 + std::log2(L.value() / L0);  // A line search may start from L₀ each time.
  return {p.gap(x.entries()), bound, "prox", static_cast<int>(2 * trials * (k + 2))};
}

/// Steps along g and along g/‖g‖ are both right, and so is α₀/√(i + 2): the bound is the weakest.
Solved by_subgradients(Attempt& attempt, const Lasso& p, double alpha0, double tolerance, int k) {
  const LassoOracles o(attempt, p);
  const auto longest = std::make_shared<double>(p.subgrad(p.x0).norm());
  const auto watched = [longest](const Lasso& problem, const Plain& x) {
    Plain g = problem.subgrad(x);
    *longest = std::max(*longest, g.norm());
    return g;
  };
  const Value x = attempt.call(
      {o.function(o.phi, [](const Lasso& problem,
                            const Plain& at) { return problem.f(at) + problem.r(at); }),
       o.map(o.subgrad, watched), o.function(o.duality_gap, &Lasso::duality_gap), p.x0, alpha0,
       tolerance, k},
      p.x_star);
  Scalar steps;
  Scalar squares;
  for (int i = 0; i < k - 1; ++i) {
    steps += Scalar::of(alpha0 / std::sqrt(i + 2));
    squares += Scalar::of(alpha0 * alpha0 / (i + 1));
  }
  // G is the longest subgradient met, unless the run has strayed farther than a correct one can.
  const double kink = 2 * p.lambda * std::sqrt(p.x0.size());
  const double reach = sqrt(square(p.R()) + max(1, Scalar::of(kink * kink)) * squares).value();
  const Scalar G = Scalar::of(std::min(*longest, p.L * reach + kink));
  const Scalar bound = max(theorems::subgradient_bound(p.R(), G, steps, squares),
                           G * theorems::subgradient_bound(p.R(), 1, steps, squares));
  return {p.gap(x.entries()), bound, "subgrad", 2 * (k + 2)};
}

void require_gap(Checks& check, Attempt& attempt, const Scalar& gap, const Scalar& most,
                 const char* why) {
  attempt.require(
      fmt::format("a gap of at most {}{}, and that point has {}", shown(most), why, shown(gap)));
  check.at_most(gap, most);
}

/// A problem, with L₀ or α₀, and a tolerance that is met well before rounding upsets a line search.
struct Posed {
  Posed(Draws& given, bool backtracks)
      : p(any_lasso(given, backtracks ? given.scale("sqrt L", -1, 3).value() : 1)),
        parameter(backtracks ? p.L * given.scale("L0/L", -6, 3).value()
                             : given.scale("alpha0", -5, 0).value()),
        tolerance(1e-4 * p.L) {}

  Lasso p;
  double parameter;
  double tolerance;
};

std::vector<Law> guarantees(Solver solve, std::string rate_id, std::string rate) {
  const bool backtracks = solve != by_subgradients;
  return {
      {std::move(rate_id), std::move(rate), backtracks ? 0.5 : 0.15,
       [=](Draws& given, Checks& check, Attempt& attempt) {
         const auto [p, parameter, tolerance] = Posed(given, backtracks);
         // After 100 subgradient steps the last iterate does as well as the best.
         const int k = backtracks ? 2 << given.integer("log2 k - 1", 0, 5)
                                  : 100 * given.integer("k/100", 1, 4);
         const Solved solved = solve(attempt, p, parameter, tolerance, k);
         require_gap(check, attempt, solved.gap, max(solved.bound, Scalar::of(tolerance)), "");
       }},
      {"honest-success",
       "It reports success only when the tolerance is met, and does report it when that is plain.",
       0.4,
       [=](Draws& given, Checks& check, Attempt& attempt) {
         const auto [p, parameter, least] = Posed(given, backtracks);
         const bool is_easy = given.choice("tolerance", {"tight", "met at once"}) != "tight";
         const double tolerance = is_easy ? 1e4 * (1 + p.duality_gap(p.x0))
                                          : least * (1 << given.integer("looseness", 0, 8));
         const Solved solved =
             solve(attempt, p, parameter, tolerance, given.horizon(3, 30).index());
         if (attempt.claims_success())
           return require_gap(check, attempt, solved.gap, Scalar::of(tolerance), " with success");
         attempt.require("success, since the duality gap is far below the tolerance");
         check.exactly(!is_easy);
       }},
      {"oracle-calls", "It stops after the iterations that it is allowed.", 0.2,
       [=](Draws& given, Checks& check, Attempt& attempt) {
         const auto [p, parameter, tolerance] = Posed(given, backtracks);
         const Solved solved = solve(attempt, p, parameter, tolerance, given.horizon(2, 5).index());
         const int calls = attempt.calls_to(solved.oracle);
         attempt.require(fmt::format("at most {} calls of {}, and it made {}", solved.most_calls,
                                     solved.oracle, calls));
         check.exactly(calls <= solved.most_calls);
       }}};
}

void monotone_law(Draws& given, Checks& check, Attempt& attempt) {
  const auto [p, L0, tolerance] = Posed(given, true);
  const int k = given.horizon(1, 12).index();
  const Scalar before =
      k == 1 ? p.gap(p.x0) : by_backtracking<false>(attempt, p, L0, tolerance, k - 1).gap;
  require_gap(check, attempt, by_backtracking<false>(attempt, p, L0, tolerance, k).gap, before,
              ", which it had one iteration earlier");
  attempt.hint(
      "Accept a step only if f(y) <= f(x) + <grad(x), y - x> + (L/2)|y - x|^2 for the smooth part "
      "f. Until then, double L.");
}

/// Nearly |x|, from 20 first steps away: steps that shrink as 1/i cover a third of that.
void distant_start_law(Draws& /*given*/, Checks& check, Attempt& attempt) {
  const Lasso p{Matrix<double>::Constant(1, 1, 0.125),
                Plain::Zero(1),
                1,
                0.125 * 0.125,
                Plain::Zero(1),
                Plain::Ones(1)};
  const Solved solved = by_subgradients(attempt, p, 0.05, 1e-6, 400);
  require_gap(check, attempt, solved.gap, solved.bound, "");
  attempt.hint("The steps shrink too fast to get there. They must be alpha0/sqrt(i + 1).");
}

void acceleration_law(Draws& /*given*/, Checks& check, Attempt& attempt) {
  const Solved solved = by_backtracking<true>(attempt, ill_conditioned_lasso(), 1, 1e-6, 1000);
  require_gap(check, attempt, solved.gap, solved.bound, "");
  attempt.hint(
      "Plain proximal gradient is this slow here. Is the momentum lost, or a previous iterate "
      "changed in place?");
}

}  // namespace

std::vector<TaskKind> lasso_kinds() {
  const std::string outcome =
      " Stop once duality_gap is at most the tolerance, or after k iterations. Return the point, "
      "and whether the tolerance was met.";
  const std::vector<std::string> parameters{"f",  "grad", "r",         "prox", "duality_gap",
                                            "x0", "L0",   "tolerance", "k"};
  const std::string fast_rate =
      "After k iterations the gap is at most 2 max(L0, 2L) R^2/(k - 1)^2.";
  std::vector<TaskKind> kinds{
      {"lasso_subgradient",
       {"phi", "subgrad", "duality_gap", "x0", "alpha0", "tolerance", "k"},
       Returns::point_and_success,
       "The subgradient method on a Lasso, with steps alpha0/sqrt(i + 1) along g or g/|g|." +
           outcome,
       guarantees(by_subgradients, "subgradient.general-steps",
                  "The gap obeys the bound for the steps alpha0/sqrt(i + 1), along g or g/|g|.")},
      {"lasso_ista", parameters, Returns::point_and_success,
       "Proximal gradient on a Lasso f + r, backtracking from L0." + outcome,
       guarantees(by_backtracking<false>, "pg.sublinear",
                  "After k iterations the gap is at most max(L0, 2L) R^2/(2(k - 1)).")},
      {"lasso_fista", parameters, Returns::point_and_success,
       "Accelerated proximal gradient on a Lasso f + r, backtracking from L0." + outcome,
       guarantees(by_backtracking<true>, "fista.rate", fast_rate)}};
  kinds[0].laws.push_back({"distant-start", kinds[0].laws[0].statement, 0, distant_start_law});
  kinds[1].laws.insert(kinds[1].laws.begin(),
                       {"pg.monotone", "No iteration raises the objective.", 0.5, monotone_law});
  kinds[2].laws.push_back({"acceleration", fast_rate, 0, acceleration_law});
  return kinds;
}

}  // namespace optcheck::grading::detail
