#include "properties/adversaries/frank_wolfe.hpp"

#include <array>
#include <optcheck/detail/numerics.hpp>

#include "properties/interpolation/hull.hpp"
#include "properties/problems/interpolated.hpp"

// The set is the simplex with the vertices x₀ = e₀, e₁ … e_K and x*. The function is a smooth
// convex h that is least at x*, plus a linear toll on each eⱼ. h pulls each iterate toward the next
// vertex, which lets that vertex carry a toll and still be chosen over x*; the tolls then keep the
// gap up. Any data give a valid problem. Only its hardness depends on the run going as planned.
namespace optcheck::properties {

namespace {

using optcheck::detail::dot;

/// A case costs up to K⁵, so longer runs get the other sets only.
constexpr int longest_plan = 24;

/// The name under which stored instances know this family.
constexpr std::string_view worst_simplex = "detour";
constexpr std::array<std::string_view, 5> set_kinds{"box", "l1 ball", "l2 ball", "simplex",
                                                    worst_simplex};

/// The hull of the basis vectors and an apex whose coordinates sum to less than 1.
template <class T>
class ApexSimplex final : public ConvexSet<T> {
 public:
  explicit ApexSimplex(Vector<T> apex)
      : ConvexSet<T>("ApexSimplex", apex.size()), apex_(std::move(apex)) {}

  T diameter() const override {
    using std::sqrt;
    return sqrt(std::max<T>(2, dot(apex_, apex_) + 1 - 2 * apex_.minCoeff()));
  }

  /// The most negative barycentric coordinate, negated.
  T distance_outside(const Vector<T>& x) const {
    const T share = (1 - x.sum()) / (1 - apex_.sum());
    return -std::min<T>(share, (x - share * apex_).minCoeff());
  }

 private:
  Vector<T> minimiser_of(const Vector<T>& g) const override {
    Index lowest = 0;
    if (dot(g, apex_) < g.minCoeff(&lowest)) return apex_;
    return Vector<T>::Unit(g.size(), lowest);
  }

  Vector<T> projection_of(const Vector<T>& v) const override {
    Matrix<T> vertices = Matrix<T>::Identity(v.size(), v.size() + 1);
    vertices.col(v.size()) = apex_;
    return detail::Hull<T>(std::move(vertices)).nearest(v);
  }

  bool is_within(const Vector<T>& x, const T& slack) const override {
    return distance_outside(x) <= 64 * slack;
  }

  Vector<T> apex_;
};

/// L·((1 − q)h(d) + q‖d‖²/2 + ⟨toll, d⟩), with d = x − x*, q = μ/L and h(d) = max ⟨y, d⟩ − ‖y‖²/2
/// over y in a hull that holds 0. ∇h is the projection on that hull, so h is convex and 1-smooth.
template <class T>
class TollFunction final : public SmoothFunction<T> {
 public:
  TollFunction(detail::Hull<T> pulls, Vector<T> x_star, T L, T q)
      : SmoothFunction<T>("TollFunction", x_star.size()),
        toll(Vector<T>::Zero(x_star.size())),
        pulls_(std::move(pulls)),
        x_star_(std::move(x_star)),
        L_(std::move(L)),
        q_(std::move(q)) {}

  Vector<T> toll;

 private:
  /// ∇h. A run asks about each point several times, and the projection is most of its cost.
  const Vector<T>& pull_at(const Vector<T>& d) const {
    for (const auto& [point, pull] : known_) {
      if (point == d) return pull;
    }
    return known_.emplace_back(d, pulls_.nearest(d)).second;
  }

  T value_at(const Vector<T>& x) const override {
    const Vector<T> d = x - x_star_;
    const Vector<T>& y = pull_at(d);
    return L_ * ((1 - q_) * (dot(y, d) - dot(y, y) / 2) + q_ * dot(d, d) / 2 + dot(toll, d));
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    const Vector<T> d = x - x_star_;
    return L_ * (T(1 - q_) * pull_at(d) + q_ * d + toll);
  }

  detail::Hull<T> pulls_;
  Vector<T> x_star_;
  T L_;
  T q_;
  mutable std::vector<std::pair<Vector<T>, Vector<T>>> known_;
};

/// The run in which step i goes toward e_{i+1}.
template <class T>
struct Plan {
  Plan(int K, const FrankWolfeSteps<T>& step) : x(Matrix<T>::Identity(K + 1, K + 1)), gamma(K) {
    for (int i = 0; i < K; ++i) {
      gamma[i] = step(i).value();
      x.col(i + 1) = T(1 - gamma[i]) * x.col(i) + gamma[i] * x.col(i + 1);
    }
    weights = x.col(K).tail(K).array() + T(0x1p-20);
    weights /= weights.sum();
    mean = optcheck::detail::times<T>(x.leftCols(K), weights);
  }

  Matrix<T> x;  ///< The iterates, as columns.
  Vector<T> gamma;
  Vector<T> weights;  ///< Of each step's vertex in the last iterate.
  Vector<T> mean;     ///< Of the iterates, with those weights.
};

/// The gradients that h is meant to have along the plan, and 0. Each is pulled toward its step and
/// back from the step before, tied to its neighbours by springs and to 0 by an anchor.
template <class T>
detail::Hull<T> pulls(Given<T>& given, const Plan<T>& plan) {
  const Index K = plan.gamma.size();
  const T spring = given.scale("f.spring", -4, 2).value();
  const T anchor = given.scale("f.anchor", -2, 3).value();
  const T recoil = given.scale("f.recoil", -3, 1).value();
  const T drift = given.real("f.drift").value();
  Matrix<T> stiffness = Matrix<T>::Zero(K + 1, K + 1);
  Matrix<T> forces = Matrix<T>::Zero(K + 1, K + 1);
  for (Index i = 0; i < K; ++i) {
    const T& weight = plan.weights[i];
    const T tie = spring * weight / plan.gamma[i];
    stiffness(i, i) += tie + anchor * weight;
    stiffness(i + 1, i + 1) = tie;
    stiffness(i, i + 1) = stiffness(i + 1, i) = -tie;
    const Vector<T> move = Vector<T>::Unit(K + 1, i + 1) - plan.x.col(i);
    forces.row(i) += Vector<T>(weight * (drift * (plan.x.col(i) - plan.mean) - move)).transpose();
    forces.row(i + 1) = Vector<T>(T(weight * recoil) * move).transpose();
  }
  Matrix<T> y = Matrix<T>::Zero(K + 1, K + 2);
  y.leftCols(K + 1) = detail::solve_definite(std::move(stiffness), std::move(forces)).transpose();
  const Vector<T> centre = optcheck::detail::times<T>(y.leftCols(K), plan.weights);
  for (Index i = 0; i <= K; ++i) y.col(i) -= centre;
  return detail::Hull<T>(std::move(y));
}

/// A drawn mixture of the plan's landmarks, a little off the face of the basis vectors.
template <class T>
Vector<T> apex(Given<T>& given, const Plan<T>& plan) {
  const Index n = plan.x.rows();
  const Vector<T> mix = given.vector("x*", 4).value();
  Vector<T> point = mix[0] * plan.mean + mix[1] * plan.x.col(n - 1);
  point.head(2) += mix.tail(2);
  return point.array() + T((T(7) / 8 - point.sum()) / n);
}

/// The highest tolls at which each step still prefers its own vertex to x* and to all the others:
/// a shortest-path problem. slopes(j, i) is ⟨∇h(xᵢ), eⱼ − x*⟩.
template <class T>
Vector<T> highest_tolls(const Matrix<T>& slopes) {
  const T margin(0x1p-24);  // So that no tie is left to rounding.
  const Index K = slopes.cols();
  Vector<T> tolls(K + 1);
  tolls[0] = 1 - slopes.row(0).minCoeff();  // No step goes back to x₀.
  for (Index i = 0; i < K; ++i) tolls[i + 1] = -slopes(i + 1, i) - margin;
  for (Index round = 0, changes = 1; round < K && changes > 0; ++round) {
    changes = 0;
    for (Index i = K; i-- > 0;) {
      for (Index j = 1; j <= K; ++j) {
        const T most = tolls[j] + slopes(j, i) - slopes(i + 1, i) - margin;
        if (j == i + 1 || most >= tolls[i + 1]) continue;
        tolls[i + 1] = most;
        ++changes;
      }
    }
  }
  return tolls.cwiseMax(T(0));  // Which is what makes x* optimal.
}

template <class T>
Set<T> apex_simplex(Given<T>& given, const Point<T>& x_star) {
  const int n = x_star.dimension();
  const auto simplex = std::make_shared<ApexSimplex<T>>(x_star.value());
  given.describe([] { return "C: the hull of x* and the basis vectors"; });
  const auto draw = [&given, x_star, n](const std::string& name) {
    const Point<T> weights = given.fractions(name, n);
    const Number<T> total = max(l1_norm(weights), 1);
    return detail::LazyTangent<T>{weights / total + (1 - l1_norm(weights) / total) * x_star,
                                  [n] { return Point<T>::zero(n); }};
  };
  return {given,
          simplex,
          given.let("D", Number<T>::of(simplex->diameter())),
          1 + x_star.rounding_scale(),
          draw,
          [simplex](const Point<T>& x) {
            return Number<T>(simplex->distance_outside(x.value()), 64 * x.rounding_scale());
          }};
}

template <class T>
ConstrainedProblem<T> worst_simplex_problem(Given<T>& given, int K, const Number<T>& mu_over_L,
                                            const FrankWolfeSteps<T>& gamma) {
  const Number<T> L = given.let("L", given.unit("L"));
  const Number<T> mu = given.let("μ", mu_over_L * L);
  const Space<T> space{K + 1, 1, L};
  const Plan<T> plan(K, gamma);
  const detail::Hull<T> hull = pulls(given, plan);
  const Point<T> x_star = given.let("x*", Point<T>::of(apex(given, plan)));
  const auto f =
      std::make_shared<TollFunction<T>>(hull, x_star.value(), L.value(), mu_over_L.value());

  Matrix<T> slopes(K + 1, K);
  for (int i = 0; i < K; ++i) {
    const Vector<T> g = f->gradient(plan.x.col(i)) / L.value();
    slopes.col(i) = g.array() - dot(g, x_star.value());
  }
  const Vector<T> tolls = highest_tolls(slopes);
  // The linear function that is 0 at x* and takes those values at the basis vectors.
  f->toll = tolls.array() + T(dot(tolls, x_star.value()) / (1 - x_star.value().sum()));
  given.describe([&] {
    return "f(x) = (L − μ)·h(d) + μ‖d‖²/2 + L·⟨" + text(f->toll) + ", d⟩, where d = x − x*";
  });
  given.describe([&] {
    return "h(d) = the largest ⟨y, d⟩ − ‖y‖²/2 over the hull of " +
           text<T>(Matrix<T>(hull.points().transpose()));
  });

  const TermSizes<T> sizes{0, L.magnitude() * (1 + detail::largest_magnitude(f->toll)),
                           4 * L.magnitude(), x_star.rounding_scale()};
  const Set<T> C = apex_simplex(given, x_star);
  return {{given, space, Smooth<T>(given, f, sizes, L, mu), indicator(given, space, C), x_star,
           Point<T>::basis(K + 1, 0)},
          C};
}

std::span<const Family> hard_frank_wolfe_problems() {
  const auto with = [](double spring, double anchor, double recoil, double drift,
                       std::vector<double> mix) {
    return Family{{{{.name = "C", .option = std::string(worst_simplex)},
                    {.name = "C.fit", .option = "to the method"}}},
                  {{{"f.spring", {spring}},
                    {"f.anchor", {anchor}},
                    {"f.recoil", {recoil}},
                    {"f.drift", {drift}},
                    {"x*", std::move(mix)}}}};
  };
  static const std::vector<Family> starts{with(1, 1.5, 1, 0.5, {0.875, -0.25, 0.125, 0}),
                                          with(0.5, 2, 0.5, 0.25, {0.25, 0.25, 0.5, 0.25}),
                                          with(0.125, 4, 0.25, 2, {0.25, -0.75, 0, 0})};
  return starts;
}

/// The same idea in few dimensions, for runs of any length. x* is the last vertex of a simplex, f
/// is a toll on leaving it plus a bowl on the opposite face, and the run goes round that face.
std::span<const Family> round_trips() {
  const auto with_dimension = [](int n) {
    const auto vector = [n](double others, double last) {
      std::vector<double> entries(n, others);
      entries.back() = last;
      return entries;
    };
    std::vector<double> eigenvalues = vector(1, 0);
    eigenvalues.front() = 0;
    return Family{{{{.name = "C", .option = "simplex"},
                    {.name = "C.fit", .option = "to the method"},
                    {"n", {static_cast<double>(n)}},
                    {"x*", vector(0, 1)},
                    {"x0", {1}},
                    {"x0.reach", {1}},
                    {"f.direction", vector(1, 0)},
                    {"f.eigenvalues", eigenvalues}}},
                  {{{"x*.push", {0x1p-7}}}}};
  };
  static const std::vector<Family> families{with_dimension(3), with_dimension(9)};
  return families;
}

}  // namespace

template <class T>
ConstrainedProblem<T> frank_wolfe_problem(Given<T>& given, const Count<T>& K,
                                          const As<Number<T>>& mu_over_L,
                                          const As<FrankWolfeSteps<T>>& gamma) {
  if (detail::is_interpolated(given)) return detail::interpolated_constrained(given, mu_over_L);
  given.suggest(hard_frank_wolfe_problems());
  given.suggest(round_trips());
  const std::string_view kind =
      given.choice("C", std::span(set_kinds).first(set_kinds.size() - (K <= longest_plan ? 0 : 1)));
  if (kind == worst_simplex)
    return worst_simplex_problem(given, std::max(K.index(), 1), mu_over_L, gamma);
  return compact_problem(given, kind, mu_over_L);
}

template ConstrainedProblem<double> frank_wolfe_problem(Given<double>&, const Count<double>&,
                                                        const Number<double>&,
                                                        const FrankWolfeSteps<double>&);
template ConstrainedProblem<Real> frank_wolfe_problem(Given<Real>&, const Count<Real>&,
                                                      const Number<Real>&,
                                                      const FrankWolfeSteps<Real>&);

}  // namespace optcheck::properties
