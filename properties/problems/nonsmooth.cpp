#include "properties/problems/nonsmooth.hpp"

#include <array>

#include "properties/functions/frames.hpp"
#include "properties/functions/kinked.hpp"
#include "properties/problems/interpolated.hpp"
#include "properties/problems/resisting.hpp"

namespace optcheck::properties {

namespace {

/// Picks from ∂f(x) by a rule that depends on x alone.
template <class T>
class Chooser final : public SubgradientOracle<T> {
 public:
  Chooser(Given<T>& given, const Convex<T>& f, const Point<T>& x_star)
      : SubgradientOracle<T>("Chooser", x_star.dimension()),
        f_(f.oracle),
        x_star_(x_star.value()),
        rule_(given.choice("subgradient",
                           {"least helpful", "extreme", "default", "mixed", "least norm"})),
        direction_(Vector<T>::Ones(x_star_.size())) {
    if (rule_ == "extreme" || rule_ == "mixed") {
      direction_ = given.vector("subgradient.direction", x_star.dimension()).value();
    }
  }

 private:
  Vector<T> subgradient_at(const Vector<T>& x) const override {
    if (rule_ == "default") return f_->subgradient(x);
    if (rule_ == "least norm") return nearly_least_norm(x);
    // The least helpful has the smallest component along x − x*. At x* it is any extreme one.
    const auto least_helpful = [&] {
      return f_->extreme_subgradient(x, x == x_star_ ? direction_ : Vector<T>(x_star_ - x));
    };
    if (rule_ == "least helpful") return least_helpful();
    Vector<T> g = f_->extreme_subgradient(x, direction_);
    if (rule_ == "mixed") g = (g + least_helpful()) / T(2);
    return g;
  }

  /// A few steps of Gilbert's algorithm. Each stays inside ∂f(x).
  Vector<T> nearly_least_norm(const Vector<T>& x) const {
    using optcheck::detail::dot;
    Vector<T> g = f_->subgradient(x);
    for (int round = 0; round < 4; ++round) {
      const Vector<T> toward = f_->extreme_subgradient(x, -g) - g;
      const T gain = -dot(g, toward);
      if (!(gain > 0)) break;
      g += std::min<T>(gain / dot(toward, toward), 1) * toward;
    }
    return g;
  }

  Handle<ConvexFunction<T>> f_;
  Vector<T> x_star_;
  std::string_view rule_;
  Vector<T> direction_;
};

/// Builds 1-Lipschitz convex functions of d whose minimum is 0, at d = 0.
template <class T>
class Bowls {
 public:
  Bowls(Given<T>& given, const Space<T>& space, int K)
      : given_(given), space_(space), root_of_K_(sqrt(Number<T>(std::max(K, 1)))) {}

  Convex<T> of_kind(std::string_view kind, const std::string& name) {
    if (kind == "norm") return norm_of_contraction(name);
    if (kind == "max affine") return pieces(name);
    if (kind == "valley") return valley(name);
    if (kind == "resisting") return resisting(name);
    const std::vector parts{norm_of_contraction(name + ".1"), pieces(name + ".2")};
    given_.describe([&] {
      return kind == "max" ? name + "(d) = max(" + name + ".1(d), " + name + ".2(d))"
                           : name + "(d) = (" + name + ".1(d) + " + name + ".2(d))/2";
    });
    return kind == "max" ? maximum(parts) : scaled(Number<T>(1) / 2, sum(parts));
  }

 private:
  Convex<T> norm_of_contraction(const std::string& name) {
    const int n = space_.n;
    const auto p = detail::any_p(given_, name);
    const Convex<T> outer = norm_function(given_, n, p.first);
    const Frame<T> frame(given_, name, n);
    const LinearMap<T> A(frame.matrix(given_.usually_ones(name + ".eigenvalues", n) / outer.G));
    given_.describe([&] { return name + "(d) = ‖" + text(A.value()) + "d" + p.second; });
    Convex<T> f = composed(outer, A, Point<T>::zero(n));
    f.G = 1;
    return f;
  }

  /// The first and the last piece pass through 0 with opposite slopes, which makes 0 a minimiser.
  Convex<T> pieces(const std::string& name) {
    const int m = given_.dimension(name + ".rows", 1, 6);
    Matrix<T> A(m + 1, space_.n);
    A.topRows(m) = given_.matrix(name + ".A", m, space_.n);
    for (int i = 0; i < m; ++i) A.row(i) /= std::max<T>(A.row(i).norm(), 1);
    A.row(m) = A.row(0) * (-given_.usually_one(name + ".opposite")).value();
    const Point<T> drops = given_.usually_ones(name + ".levels", m - 1) - Point<T>::ones(m - 1);
    const Point<T> b = space_.length * joined(joined(Point<T>::zero(1), drops), Point<T>::zero(1));
    given_.describe([&] { return name + "(d) = max(" + text(A) + "d + " + text(b) + ")"; });
    Convex<T> f = max_affine(given_, A, b);
    f.G = 1;
    return f;
  }

  /// A steep valley in the plane, whose floor falls gently along the first axis. A run bounces
  /// between its walls, and so loses three quarters of what it does on the resisting function.
  Convex<T> valley(const std::string& name) {
    const Number<T> fall = min(given_.open_scale(name + ".fall", -4, 4) / root_of_K_, 1);
    const Number<T> wall = given_.usually_one(name + ".wall") * sqrt(1 - square(fall));
    Matrix<T> A = Matrix<T>::Zero(2, 2);
    A.diagonal() << fall.value(), wall.value();
    given_.describe([&] { return name + "(d) = ‖" + text(A) + "d‖₁"; });
    Convex<T> f = composed(norm_function(given_, 2, 1), LinearMap<T>(A), Point<T>::zero(2));
    f.G = 1;
    return f;
  }

  Convex<T> resisting(const std::string& name) {
    const Number<T> cap = space_.length * given_.scale(name + ".cap", -10, 2);
    const Number<T> first = cap * given_.usually_one(name + ".first value");
    // The resistance is `early` with many steps to go, and rises to early·late at the end.
    const T early = given_.scale(name + ".early", -4, 2).value();
    const T late = log(given_.scale(name + ".late", -2, 8)).value();
    const T onset = given_.scale(name + ".onset", -3, 2).value();
    const int unplayed = given_.integer(name + ".unplayed", 0, 1);
    const auto resistance = [=](Index to_come) -> T {
      using std::exp;
      return early * exp(late / (1 + onset * std::max<Index>(to_come - unplayed, 0)));
    };
    const auto pieces = std::make_shared<detail::ResistingMaximum<T>>(
        space_.n,
        typename detail::ResistingMaximum<T>::Tactics{first.value(), cap.value(), resistance});
    given_.describe_afterwards([name, pieces] {
      return name + "(d) = max(0, ⟨a, d⟩ for a in " + text(pieces->slopes()) + ")";
    });
    return {given_, pieces, {0, 4, 0, 0}, 1};
  }

  Given<T>& given_;
  const Space<T>& space_;
  Number<T> root_of_K_;
};

std::span<const Family> hard_nonsmooth_problems() {
  const Field resisting{.name = "h", .option = "resisting"};
  const Field valley{.name = "h", .option = "valley"};
  const Field level{"f*", {0}};
  const auto for_short_steps = [&](double unplayed) {
    return Family{{{resisting, level, {"h.unplayed", {unplayed}}}},
                  {{{"h.cap", {0.5}}, {"h.early", {0.75}}, {"h.late", {8}}}}};
  };
  static const std::vector<Family> families{
      // Against long steps it is enough to hold one value throughout.
      {{{resisting,
         level,
         {"h.first value", {1}},
         {"h.early", {1}},
         {"h.late", {1}},
         {"h.onset", {1}}}},
       {{{"h.cap", {0.375}}}}},
      // Against short ones, by the best iterate and by the last.
      for_short_steps(1),
      for_short_steps(0),
      // |x|.
      {{{level, {"x0", {1}}, {"x*", {0}}}}, {}},
      // For long runs, which cannot afford a dimension for each step.
      {{{valley, level, {"h.wall", {0}}, {"x0.offset", {0x1p-30}}}}, {{{"h.fall", {0.5}}}}},
      {{{valley, level, {"h.wall", {1}}, {"x0.offset", {0x1p-30}}}}, {{{"h.fall", {0.5}}}}},
      {{{valley, level, {"h.wall", {1}}}}, {{{"h.fall", {0.5}}, {"x0.offset", {0.5}}}}},
  };
  return families;
}

/// f(x) = slope·h(d) + ⟨at.g, d⟩ + (μ/2)‖d‖² + f*, with d = x − x*.
template <class T>
NonsmoothProblem<T> assemble(Given<T>& given, const Space<T>& space, std::string_view kind,
                             const Tangent<T>& at, const Number<T>& mu, const Point<T>& x0,
                             int K = 1) {
  const Convex<T> h = Bowls<T>(given, space, K).of_kind(kind, "h");
  const Number<T> f_star = given.real("f*") * space.slope * space.length;
  const Convex<T> f = shifted_and_tilted(scaled(space.slope, h), at, mu, f_star);
  const Number<T> R = norm(x0 - at.x);
  given.describe([&] {
    return "f(x) = " +
           sum_text({multiple_text(space.slope, "h(d)"), inner_text(at.g, "d"),
                     multiple_text(mu, "‖d‖²/2"), "f*"}) +
           ", where d = x − x*";
  });
  given.describe([&] {
    return "x* = " + text(at.x) + ", f* = " + text(f_star) + ", x0 = " + text(x0) +
           ", R = " + text(R) + (mu == 0 ? ", G = " + text(f.G) : ", μ = " + text(mu));
  });
  return {space, f, Chooser<T>(given, f, at.x), at.x, x0, f_star, f.G, mu, R};
}

template <class T>
NonsmoothProblem<T> unconstrained(Given<T>& given, std::string_view kind,
                                  const Number<T>& curvature) {
  const Space<T> space = lipschitz_space(given, given.dimension());
  const Point<T> x_star = space.length * given.vector("x*", space.n);
  const Point<T> offset = space.length * given.vector("x0", space.n);
  return assemble<T>(given, space, kind, {x_star, Point<T>::zero(space.n)},
                     curvature * space.curvature(),
                     x_star + given.usually_one("x0.reach") * offset);
}

/// The last two need to know the length of the run.
constexpr std::array<std::string_view, 6> bowl_kinds{"norm", "max affine", "sum",
                                                     "max",  "valley",     "resisting"};

template <class T>
std::string_view any_fixed_kind(Given<T>& given) {
  return given.choice("h", std::span(bowl_kinds).first(bowl_kinds.size() - 2));
}

}  // namespace

template <class T>
NonsmoothProblem<T> nonsmooth_problem(Given<T>& given, const As<Number<T>>& curvature) {
  return unconstrained(given, any_fixed_kind(given), curvature);
}

template <class T>
Point<T> NonsmoothProblem<T>::subgradient(const Point<T>& x) const {
  Point<T> g(oracle->subgradient(x.value()), f.sizes.of_gradient(x));
  f.given().note([&] { return "g(" + text(x) + ") = " + text(g); });
  return g;
}

template <class T>
NonsmoothProblem<T> problem_for_run(Given<T>& given, const Count<T>& K,
                                    const As<Number<T>>& curvature) {
  if (detail::is_interpolated(given) && curvature == 0)
    return detail::interpolated_nonsmooth(given);
  given.suggest(hard_nonsmooth_problems());
  const std::string_view kind = given.choice("h", bowl_kinds);
  if (kind != "resisting" && kind != "valley") return unconstrained(given, kind, curvature);
  const int n = kind == "valley" ? 2 : K.index() + 1;
  const Space<T> space = lipschitz_space(given, n);
  const Point<T> origin = Point<T>::zero(n);
  Point<T> x0 = Point<T>::basis(n, 0);
  if (kind == "valley") x0.set(1, given.open_scale("x0.offset", -4, 6) / sqrt(max(K, 1)));
  return assemble<T>(given, space, kind, {origin, origin}, curvature * space.curvature(),
                     space.length / norm(x0) * x0, K.index());
}

template <class T>
NonsmoothProblem<T> nonsmooth_problem(Given<T>& given, const Space<T>& space, const Set<T>& C) {
  const std::string_view kind = any_fixed_kind(given);
  const detail::LazyTangent<T> optimum = C.draw("x*");
  const Number<T> push = 4 * given.fraction("x*.push") * space.slope;
  const Tangent<T> at{optimum.x, -push * optimum.g()};
  const Point<T> far = C.draw("x0").x;
  NonsmoothProblem<T> problem =
      assemble<T>(given, space, kind, at, 0, between(at.x, far, given.usually_one("x0.reach")));
  problem.C = C;
  return problem;
}

#define OPTCHECK_INSTANTIATE(T)                                                               \
  template struct NonsmoothProblem<T>;                                                        \
  template NonsmoothProblem<T> nonsmooth_problem(Given<T>&, const Number<T>&);                \
  template NonsmoothProblem<T> problem_for_run(Given<T>&, const Count<T>&, const Number<T>&); \
  template NonsmoothProblem<T> nonsmooth_problem(Given<T>&, const Space<T>&, const Set<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
