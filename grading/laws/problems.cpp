#include "grading/laws/problems.hpp"

namespace optcheck::grading::detail {

struct SmoothPart::Terms final : SmoothFunction<double> {
  Terms(Draws& given, const Tangent<double>& at, bool is_strongly_convex)
      : SmoothFunction("f", at.x.dimension()),
        mu(is_strongly_convex ? given.scale("mu", -6, 0).value() : 0),
        w(given.choice("f", {"quadratic", "curved"}) == "curved" ? 1 : 0) {
    const int n = at.x.dimension();
    const Matrix<double> M = given.matrix("M", n, n);
    A = M.transpose().lazyProduct(M);
    A.diagonal().array() += mu;
    b = Plain::Zero(n);
    b = at.g.value() - gradient_at(at.x.value());
    // Gershgorin's bound is a plain number, and exact for a diagonal A. Any larger L is valid too.
    L = std::max(A.cwiseAbs().rowwise().sum().maxCoeff() + w, 0.5) *
        given.integer("L/least L", 1, 3);
  }

  double value_at(const Plain& x) const override {
    const Eigen::ArrayXd size = x.array().abs();
    return x.dot(optcheck::detail::times(A, x)) / 2 + b.dot(x) +
           w * (size + (-2 * size).exp().log1p()).sum();
  }

  Plain gradient_at(const Plain& x) const override {
    return optcheck::detail::affine(A, x, b) + w * x.array().tanh().matrix();
  }

  double mu;
  double w;
  double L;
  Matrix<double> A;
  Plain b;
};

SmoothPart::SmoothPart(Draws& given, const Attempt& attempt, const Tangent<double>& at,
                       bool is_strongly_convex)
    : SmoothPart(given, attempt, Terms(given, at, is_strongly_convex)) {}

SmoothPart::SmoothPart(Draws& given, const Attempt& attempt, const Terms& terms)
    : grad(attempt.map(
          terms.dimension(),
          {fmt::format("{} @ x + {}{}", attempt.literal(terms.A), attempt.literal(terms.b),
                       terms.w == 0 ? "" : " + np.tanh(x)"),
           fmt::format("{} * x + {}{}", attempt.literal(terms.A), attempt.literal(terms.b),
                       terms.w == 0 ? "" : " + x.array().tanh().matrix()")},
          [terms](const Plain& x) { return terms.gradient(x); })),
      f(given, Terms(terms), {0, terms.b.cwiseAbs().maxCoeff(), terms.L, 0}, Scalar::of(terms.L),
        Scalar::of(terms.mu)) {}

Value soft_threshold_oracle(const Attempt& attempt, int n, double lambda) {
  const std::string lam = attempt.literal(lambda);
  return attempt.prox(n,
                      {"np.sign(v) * np.maximum(np.abs(v) - alpha * " + lam + ", 0)",
                       fmt::format("v - v.cwiseMax(-alpha * {0}).cwiseMin(alpha * {0})", lam)},
                      [r = library<double>().l1_norm(lambda)](const Plain& v, double alpha) {
                        return r->prox(v, alpha);
                      });
}

CompositeExercise composite_exercise(Draws& given, const Attempt& attempt,
                                     bool is_strongly_convex) {
  const Space<double> space{given.dimension("n", 1, 5), 1, 1};
  const std::string_view kind = given.choice("r", {"zero", "l1", "squared l2", "orthant"});
  const Scalar lambda = given.scale("lambda", -5, 1);
  const Regulariser<double> r = kind == "l1"           ? l1_regulariser(given, space, lambda)
                                : kind == "squared l2" ? squared_regulariser(given, space, lambda)
                                                       : regulariser_of_kind(given, space, kind);
  const std::string shrunk = "v / (1 + alpha * " + attempt.literal(lambda.value()) + ')';
  const Attempt::Formula formula = kind == "zero" ? Attempt::Formula{"v.copy()", "v"}
                                   : kind == "orthant"
                                       ? Attempt::Formula{"np.maximum(v, 0)", "v.cwiseMax(0)"}
                                       : Attempt::Formula{shrunk, shrunk};
  const Value prox = kind == "l1" ? soft_threshold_oracle(attempt, space.n, lambda.value())
                                  : attempt.prox(space.n, formula,
                                                 [oracle = r.oracle](const Plain& v, double alpha) {
                                                   return oracle->prox(v, alpha);
                                                 });
  const Tangent<double> optimum = r.tangent("x*");
  const SmoothPart smooth(given, attempt, {optimum.x, -optimum.g}, is_strongly_convex);
  return {{given, space, smooth.f, r, optimum.x, r.point("x0")}, smooth.grad, prox};
}

ConstrainedExercise constrained_exercise(Draws& given, const Attempt& attempt,
                                         std::string_view set) {
  const Space<double> space{given.dimension("n", 1, 5), 1, 1};
  const Set<double> C = set_of_kind(given, space, set);
  Attempt::Formula formula{
      "np.eye(len(x))[np.argmin(x)]",
      "Eigen::VectorXd::Unit(x.size(), std::min_element(x.begin(), x.end()) - x.begin())"};
  if (set == "l2 ball") formula = {"-x / (np.linalg.norm(x) or 1)", "-x.normalized()"};
  if (set == "box") {
    const std::string lo = attempt.literal(C.oracle->minimise_linear(Plain::Ones(space.n)));
    const std::string hi = attempt.literal(C.oracle->minimise_linear(-Plain::Ones(space.n)));
    formula = {fmt::format("np.where(x < 0, {}, {})", hi, lo),
               fmt::format("(x.array() < 0).select({}, {})", hi, lo)};
  }
  const Value lmo = attempt.map(
      space.n, formula, [oracle = C.oracle](const Plain& g) { return oracle->minimise_linear(g); });
  const auto optimum = C.draw("x*");
  const SmoothPart smooth(given, attempt, {optimum.x, -optimum.g()}, false);
  return {{{given, space, smooth.f, indicator(given, space, C), optimum.x, C.point("x0")}, C},
          smooth.grad,
          lmo};
}

}  // namespace optcheck::grading::detail
