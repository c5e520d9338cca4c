#include "grading/laws/problems.hpp"
#include "theorems/fista/laws.hpp"
#include "theorems/fw/laws.hpp"
#include "theorems/mirror/laws.hpp"
#include "theorems/pg/laws.hpp"
#include "theorems/subgradient/steps.hpp"

namespace optcheck::grading::detail {

namespace {

/// One run of the student's method, beside the library's on the same problem.
struct Outing {
  int k;
  Vec answer;
  Vec right;
  Scalar gap;
  Scalar bound;
  Scalar outside = 0;  ///< Positive if the answer is not in the set, where its gap means nothing.
};

using Exercise = std::function<Outing(Draws&, Attempt&, int k)>;

/// `rate` is the theorem's id, and its statement. The oracles are those that it may not overuse.
std::vector<Law> method_laws(const Exercise& exercise, std::string recurrence,
                             std::pair<std::string, std::string> rate,
                             const std::vector<std::string>& oracles) {
  return {
      {"recurrence", std::move(recurrence), 0.8,
       [exercise](Draws& given, Checks& check, Attempt& attempt) {
         const Outing outing = exercise(given, attempt, given.horizon(1, 40).index());
         check.equal(outing.answer, outing.right);
       }},
      {std::move(rate.first), std::move(rate.second), 0.1,
       [exercise](Draws& given, Checks& check, Attempt& attempt) {
         const int rough = 1 << given.integer("log2 k", 0, 6);
         const Outing outing = exercise(given, attempt, rough);
         attempt.require(outing.outside > 0 && outing.gap <= outing.bound
                             ? fmt::format("a point of the set, and that one is outside it by {}",
                                           shown(outing.outside))
                             : fmt::format("a gap of at most {}, and that point has {}",
                                           shown(outing.bound), shown(outing.gap)));
         check.at_most(outing.outside, 0);
         check.at_most(outing.gap, outing.bound);
       }},
      {"oracle-calls",
       "An iteration needs each oracle once. Twice is allowed, for a log or a test.", 0.05,
       [exercise, oracles](Draws& given, Checks& check, Attempt& attempt) {
         const int most = 2 * exercise(given, attempt, given.horizon(1, 20).index()).k + 2;
         for (const std::string& oracle : oracles) {
           const int calls = attempt.calls_to(oracle);
           if (calls > most)
             attempt.require(
                 fmt::format("at most {} calls of {}, and it made {}", most, oracle, calls));
           check.exactly(calls <= most);
         }
       }}};
}

void hint_if_off_by_one(Attempt& attempt, const Run<double>& x, int k) {
  attempt.hint_if_returned(x[k + 1].value(),
                           "That is the next iterate. Make exactly k iterations.");
  if (k > 1)
    attempt.hint_if_returned(x[k - 1].value(),
                             "That is the iterate before. Make exactly k iterations.");
}

/// Drops a case in which rounding could change an oracle's answer, as at a kink or a tie: two
/// correct programs may then part ways. `run(nudge)` adds the nudge to what decides that answer.
Run<double> stable_run(Draws& given, int n,
                       const std::function<Run<double>(const Plain& nudge)>& run) {
  const Plain nudge = 1e-10 * Plain::LinSpaced(n, 2, n + 1).cwiseSqrt();
  Run<double> x = run(Plain::Zero(n));
  for (const Run<double>& other : {run(nudge), run(-nudge)}) {
    for (int k = 0; k < x.size(); ++k) given.assume(max_norm(other[k] - x[k]).value() < 1e-7);
  }
  return x;
}

enum class Momentum { none, nesterov, constant };

/// β_k in y_k = x_k + β_k(x_k − x_{k−1}).
double momentum_after(int k, Momentum momentum, double kappa) {
  if (momentum == Momentum::constant) return (std::sqrt(kappa) - 1) / (std::sqrt(kappa) + 1);
  double before = 1;
  double t = 1;
  for (int i = 0; i < k; ++i) before = std::exchange(t, (1 + std::sqrt(1 + 4 * t * t)) / 2);
  return (before - 1) / t;
}

Exercise proximal_exercise(Momentum momentum) {
  return [momentum](Draws& given, Attempt& attempt, int k) -> Outing {
    const auto [p, grad, prox] = composite_exercise(given, attempt, momentum == Momentum::constant);
    const Run<double> plain = run::proximal_gradient(p, 1 / p.L, k + 1);
    const Run<double> x = momentum == Momentum::none       ? plain
                          : momentum == Momentum::nesterov ? run::fista(p, k + 1)
                                                           : run::fista_strong(p, k + 1);
    std::vector<Value> arguments{grad, prox, p.x0.value(), p.L.value(), k};
    if (momentum == Momentum::constant) arguments.insert(arguments.end() - 1, p.mu.value());
    const Vec answer = as_point(attempt.call(arguments, x[k].value()));

    if (momentum != Momentum::none) {
      attempt.hint_if_returned(plain[k].value(),
                               "That is the iterate without momentum. If x is updated in place, "
                               "the previous iterate may be "
                               "the same array (an alias), and x - x_prev is then 0: copy it.");
      const double beta = momentum_after(k, momentum, p.L.value() / p.mu.value());
      attempt.hint_if_returned(
          Plain(x[k].value() + beta * (x[k].value() - x[k - 1].value())),
          "That is y_k, the extrapolated point. Return x_k, the prox's answer.");
    }
    hint_if_off_by_one(attempt, x, k);
    if (momentum != Momentum::none && k > 1) {
      attempt.hint(
          "Momentum first acts at this k or before. Check the momentum coefficient and its index, "
          "that the gradient "
          "is taken at y, and that no in-place update changes the previous iterate.");
    }
    const Scalar bound = momentum == Momentum::none ? theorems::sublinear_bound(p.R, 1 / p.L, k)
                         : momentum == Momentum::nesterov
                             ? theorems::fista_bound(p.L, p.R, k)
                             : pow(1 - sqrt(p.mu / p.L), k) * theorems::initial_energy(p);
    return {k, answer, x[k], p.gap(answer), bound};
  };
}

/// f + ⟨tilt, ·⟩.
class Tilted final : public SmoothFunction<double> {
 public:
  Tilted(Handle<SmoothFunction<double>> f, Plain tilt)
      : SmoothFunction(f->name()), f_(std::move(f)), tilt_(std::move(tilt)) {}

 private:
  double value_at(const Plain& x) const override { return f_->value(x) + tilt_.dot(x); }
  Plain gradient_at(const Plain& x) const override { return f_->gradient(x) + tilt_; }

  Handle<SmoothFunction<double>> f_;
  Plain tilt_;
};

Outing frank_wolfe_exercise(Draws& given, Attempt& attempt, int k) {
  const auto exercise =
      constrained_exercise(given, attempt, given.choice("C", {"box", "l2 ball", "simplex"}));
  const ConstrainedProblem<double>& p = exercise.p;
  const Run<double> x = stable_run(given, p.space.n, [&](const Plain& nudge) {
    ConstrainedProblem<double> nudged = p;
    nudged.f.oracle = Tilted(p.f.oracle, nudge);
    return run::frank_wolfe(nudged, k + 1);
  });
  const Vec answer =
      as_point(attempt.call({exercise.grad, exercise.lmo, p.x0.value(), k}, x[k].value()));
  hint_if_off_by_one(attempt, x, k);
  if (k == 1)
    attempt.hint(
        "i counts from 0, so the first step has gamma = 1 and lands on the oracle's answer.");
  return {k,
          answer,
          x[k],
          p.f(answer) - p.f(p.x_star),
          theorems::frank_wolfe_bound(p.L, p.C.D, k),
          p.C.distance_outside(answer)};
}

Outing mirror_exercise(Draws& given, Attempt& attempt, int k) {
  const auto [p, grad, lmo] = constrained_exercise(given, attempt, "simplex");
  const Vec x0 = between(p.x0, Vec::ones(p.space.n) / p.space.n, Scalar(1) / 4);
  const Scalar gamma = given.scale("gamma*L", -3, 0) / max(p.L, 2);
  const auto entropy = library<double>().entropy_map();
  const Run<double> x = run::iterates(
      given, library<double>().mirror_descent(p.f.oracle, entropy, x0.value(), gamma.value()), k,
      1);
  const Vec right = mean(x, 1, k);
  const Vec answer = as_point(attempt.call({grad, x0.value(), gamma.value(), k}, right.value()));
  attempt.hint_if_returned(x[k].value(),
                           "That is the last iterate. Return the mean of x_1 ... x_k.");
  for (const int last : {k - 1, k}) {
    attempt.hint_if_returned(mean(x, 0, last).value(),
                             "That mean includes x_0. Return the mean of x_1 ... x_k.");
  }
  const Scalar V0 = Scalar::of(entropy->divergence(p.x_star.value(), x0.value()));
  return {k,
          answer,
          right,
          p.f(answer) - p.f(p.x_star),
          theorems::mirror_bound(V0, gamma, k),
          p.C.distance_outside(answer)};
}

/// f(x) = ‖A(x − c)‖₁, with steps a/(i + 1)^power.
Outing subgradient_exercise(Draws& given, Attempt& attempt, int k) {
  using optcheck::detail::times;
  const int n = given.dimension("n", 1, 4);
  const Matrix<double> A = Matrix<double>::Identity(n, n) + given.matrix("A - I", n, n) / 2;
  const Plain c = given.vector("x*", n).value();
  const Plain x0 = c + given.vector("x0 - x*", n).value() + Plain::Constant(n, 0.3);
  const double a = given.scale("step", -4, 1).value();
  const double power = given.integer("twice the power", 0, 2) / 2.0;
  const auto f = [=](const Plain& x) { return times<double>(A, x - c).lpNorm<1>(); };
  const auto subgrad = [=](const Plain& x) {
    return optcheck::detail::transpose_times<double>(A, times<double>(A, x - c).cwiseSign());
  };
  const auto step = [=](int i) { return a / std::pow(i + 1, power); };
  const Run<double> x = stable_run(given, n, [&](const Plain& nudge) {
    const auto update = [&](int i, const Plain& at) -> Plain {
      return at - step(i) * subgrad(at + nudge);
    };
    return run::iterates(given, Iterates<double>(x0, update), k, 1);
  });

  const auto gap = [&](const Vec& point) {
    return Scalar(f(point.value()), A.lpNorm<1>() * (point.size() + 4));
  };
  const auto is_lower = [&](const Vec& left, const Vec& right) { return gap(left) < gap(right); };
  const Vec best = *std::min_element(x.begin(), x.end() - 1, is_lower);
  const std::string matrix = attempt.literal(A);
  const std::string residual = fmt::format("(x - {})", attempt.literal(c));
  const std::string rule = fmt::format("{} / {{}}pow(i + 1, {})", attempt.literal(a), power);
  const Vec answer = as_point(attempt.call(
      {attempt.function(n,
                        {fmt::format("np.abs({} @ {}).sum()", matrix, residual),
                         fmt::format("({} * {}).lpNorm<1>()", matrix, residual)},
                        f),
       attempt.map(n,
                   {fmt::format("{0}.T @ np.sign({0} @ {1})", matrix, residual),
                    fmt::format("{0}.transpose() * ({0} * {1}).cwiseSign()", matrix, residual)},
                   subgrad),
       x0, attempt.steps({replaced(rule, "{}", ""), replaced(rule, "{}", "std::")}, step), k},
      best.value()));
  attempt.hint_if_returned(
      x[k].value(),
      "That is the last iterate. f may rise along the run, so return the best one. If you do keep "
      "it, copy it: an in-place update changes every alias.");

  // Any iterate will do that is as low as the best of those before x_k.
  Vec right = best;
  for (const Vec& iterate : x) {
    const bool is_as_low = gap(iterate).value() <= gap(best).value() + 1e-9;
    if (is_as_low && norm(iterate - answer) < norm(right - answer)) right = iterate;
  }
  Scalar steps;
  Scalar squares;
  for (int i = 0; i < k; ++i) {
    steps += Scalar::of(step(i));
    squares += square(Scalar::of(step(i)));
  }
  const Scalar G = Scalar::of(A.rowwise().norm().sum());
  return {k, answer, right, gap(answer),
          theorems::subgradient_bound(norm(Vec::of(x0 - c)), G, steps, squares)};
}

}  // namespace

std::vector<TaskKind> method_kinds() {
  const std::string accelerated =
      "x_i = prox(y_{i-1} - grad(y_{i-1})/L, 1/L) and y_i = x_i + beta_i*(x_i - x_{i-1}), from y_0 "
      "= x_0, ";
  const auto kind = [](std::string name, std::vector<std::string> parameters,
                       const std::string& recurrence, const Exercise& exercise,
                       std::pair<std::string, std::string> rate,
                       const std::vector<std::string>& oracles) {
    return TaskKind{std::move(name), std::move(parameters), Returns::vector, recurrence,
                    method_laws(exercise, recurrence, std::move(rate), oracles)};
  };
  return {
      kind("ista", {"grad", "prox", "x0", "L", "k"},
           "Return x_k, where x_{i+1} = prox(x_i - grad(x_i)/L, 1/L).",
           proximal_exercise(Momentum::none),
           {"pg.sublinear", "The gap at x_k is at most L R^2/(2k)."}, {"grad", "prox"}),
      kind("fista", {"grad", "prox", "x0", "L", "k"},
           "Return x_k, where " + accelerated +
               "with the momentum beta_i = (t_{i-1} - 1)/t_i, t_0 = 1 and t_i = (1 + sqrt(1 + 4 "
               "t_{i-1}^2))/2.",
           proximal_exercise(Momentum::nesterov),
           {"fista.rate", "The gap at x_k is at most 2 L R^2/(k + 1)^2."}, {"grad", "prox"}),
      kind(
          "fista_strong", {"grad", "prox", "x0", "L", "mu", "k"},
          "Return x_k, where " + accelerated +
              "with the momentum beta_i = (sqrt(L/mu) - 1)/(sqrt(L/mu) + 1).",
          proximal_exercise(Momentum::constant),
          {"fista.linear", "The gap at x_k is at most (1 - sqrt(mu/L))^k (gap at x_0 + mu R^2/2)."},
          {"grad", "prox"}),
      kind("subgradient_method", {"f", "subgrad", "x0", "step", "k"},
           "Return the point with the least f among x_0 ... x_{k-1} (or ... x_k), where x_{i+1} = "
           "x_i - step(i)*subgrad(x_i) from i = 0.",
           subgradient_exercise,
           {"subgradient.general-steps",
            "The best gap is at most (R^2 + G^2 * the sum of the squared steps)/(2 * their sum)."},
           {"subgrad"}),
      kind("frank_wolfe", {"grad", "lmo", "x0", "k"},
           "Return x_k, where x_{i+1} = x_i + gamma_i*(lmo(grad(x_i)) - x_i) and gamma_i = 2/(i + "
           "2) from i = 0.",
           frank_wolfe_exercise, {"fw.rate-sharp", "The gap at x_k is at most 2 L D^2/(k + 2)."},
           {"grad", "lmo"}),
      kind("mirror_descent", {"grad", "x0", "gamma", "k"},
           "Return the mean of x_1 ... x_k, where x_{i+1} is x_i*exp(-gamma*grad(x_i)) divided by "
           "its sum, from x_0 > 0 in the unit simplex.",
           mirror_exercise,
           {"mirror.rate", "The gap at the mean is at most kl(x*, x_0)/(gamma k)."}, {"grad"})};
}

}  // namespace optcheck::grading::detail
