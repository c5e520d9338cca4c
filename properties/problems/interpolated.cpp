#include "properties/problems/interpolated.hpp"

#include "properties/interpolation/pieces.hpp"

namespace optcheck::properties::detail {

namespace {

/// ⟨tilt, x⟩ + (μ/2)‖x‖² + the least of Σwᵢcᵢ + ((1 − μ)/2)‖x − Σwᵢpᵢ‖² over the simplex.
template <class T>
class Envelope final : public SmoothFunction<T> {
 public:
  Envelope(Pieces<T> pieces, Vector<T> tilt, const T& mu)
      : SmoothFunction<T>("Envelope", tilt.size()),
        pieces_(std::move(pieces)),
        tilt_(std::move(tilt)),
        mu_(mu),
        rest_(1 - mu) {}

 private:
  T value_at(const Vector<T>& x) const override {
    using optcheck::detail::dot;
    const Vector<T> weights = pieces_.nearest(x, rest_);
    const Vector<T> away = x - pieces_.mixed(weights);
    return dot(tilt_, x) + dot(weights, pieces_.levels) +
           (mu_ * dot(x, x) + rest_ * dot(away, away)) / 2;
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    return tilt_ + x - rest_ * pieces_.mixed(pieces_.nearest(x, rest_));
  }

  Pieces<T> pieces_;
  Vector<T> tilt_;
  T mu_;
  T rest_;
};

/// a·maxᵢ(⟨pᵢ, x⟩ − cᵢ).
template <class T>
class Polyhedral final : public Proximable<T> {
 public:
  Polyhedral(Pieces<T> pieces, T a)
      : Proximable<T>("Polyhedral", pieces.vectors.rows()),
        pieces_(std::move(pieces)),
        a_(std::move(a)) {}

 private:
  T value_at(const Vector<T>& x) const override {
    return a_ * Vector<T>(pieces_.products(x) - pieces_.levels).maxCoeff();
  }

  /// By Moreau's identity: the conjugate is the convex hull of the pᵢ and cᵢ.
  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    const T step = alpha * a_;
    return v - step * pieces_.mixed(pieces_.nearest(v / step, step));
  }

  Pieces<T> pieces_;
  T a_;
};

template <class T>
struct Start {
  explicit Start(Given<T>& given)
      : space{given.dimension("interpolated", 1, most_pieces), 1, 1},
        origin(Point<T>::zero(space.n)),
        x0(Point<T>::of(given.stored("x0", space.n, 1))) {
    given.describe([&] { return "x* = 0 in " + std::to_string(space.n) + " dimensions"; });
  }

  /// The only point that such a problem has to offer.
  auto draw_origin() const {
    return [origin = origin](const std::string& /*name*/) {
      return LazyTangent<T>{origin, [origin] { return origin; }};
    };
  }

  Space<T> space;
  Point<T> origin;
  Point<T> x0;
};

template <class T>
Smooth<T> envelope(Given<T>& given, const Point<T>& tilt, const Number<T>& mu) {
  given.assume(mu < 1);
  const int n = tilt.dimension();
  const Pieces<T> pieces(given, "f", n);
  given.describe([&] {
    return "f(x) = " +
           sum_text({inner_text(tilt, "x"), multiple_text(mu, "‖x‖²/2"),
                     "min over weights w of Σwᵢcᵢ + " + multiple_text(1 - mu, "‖x − Σwᵢpᵢ‖²/2")}) +
           ", for " + pieces.as_text();
  });
  given.describe([&] { return "L = 1, μ = " + text(mu); });
  return {
      given,
      Envelope<T>(pieces, tilt.value(), mu.value()),
      {0, tilt.rounding_scale() * n, static_cast<Size<T>>(n), pieces.longest().rounding_scale()},
      1,
      mu};
}

}  // namespace

template <class T>
CompositeProblem<T> interpolated_composite(Given<T>& given, const Number<T>& mu) {
  const Start<T> start(given);
  const Smooth<T> f = envelope(given, start.origin, mu);
  const Pieces<T> pieces(given, "r", start.space.n);
  given.describe([&] {
    return pieces.levels.size() == 1 ? "r(x) = 0"
                                     : "r(x) = max ⟨pᵢ, x⟩ − cᵢ, for " + pieces.as_text();
  });
  const Regulariser<T> r(
      given, [pieces](const T& a) { return Polyhedral<T>(pieces, a); },
      {0, pieces.longest().rounding_scale() * start.space.n, 0, 1}, start.draw_origin());
  return {given, start.space, f, r, start.origin, start.x0};
}

template <class T>
ConstrainedProblem<T> interpolated_constrained(Given<T>& given, const Number<T>& mu) {
  const Start<T> start(given);
  const int n = start.space.n;
  const int count = given.dimension("C.count", 0, most_pieces);
  Matrix<T> vertices = Matrix<T>::Zero(n, count + 2);
  vertices.leftCols(count) = given.stored("C.vertices", count, n).transpose();
  vertices.col(count) = start.x0.value();
  const Point<T> tilt = Point<T>::of(given.stored("f.tilt", n, 1));
  // This is what makes x* = 0 optimal.
  given.assume(optcheck::detail::transpose_times(vertices, tilt.value()).minCoeff() >= 0);

  const Handle<ConvexSet<T>> polytope = Polytope<T>(vertices);
  given.describe([&] {
    return "C: the convex hull of x*, x0 and " + std::to_string(count) + " more points in the data";
  });
  const Number<T> D = given.let("D", Number<T>::of(polytope->diameter()));
  const Set<T> C(given, polytope, D, D.rounding_scale(), start.draw_origin(),
                 [polytope](const Point<T>& x) {
                   return norm(x - Point<T>::of(polytope->project(x.value())));
                 });
  const Smooth<T> f = envelope(given, tilt, mu);
  return {{given, start.space, f, indicator(given, start.space, C), start.origin, start.x0}, C};
}

template <class T>
NonsmoothProblem<T> interpolated_nonsmooth(Given<T>& given) {
  const Start<T> start(given);
  const Pieces<T> pieces(given, "f", start.space.n);
  const Convex<T> f =
      max_affine<T>(given, pieces.vectors.transpose(), -Point<T>::of(pieces.levels));
  given.describe([&] { return "f(x) = max ⟨pᵢ, x⟩ − cᵢ, for " + pieces.as_text(); });
  given.let("x0", start.x0);
  const Number<T> R = given.let("R", norm(start.x0));
  return {start.space, f, f.oracle, start.origin, start.x0, 0, given.let("G", f.G), 0, R};
}

#define OPTCHECK_INSTANTIATE(T)                                                         \
  template CompositeProblem<T> interpolated_composite(Given<T>&, const Number<T>&);     \
  template ConstrainedProblem<T> interpolated_constrained(Given<T>&, const Number<T>&); \
  template NonsmoothProblem<T> interpolated_nonsmooth(Given<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail
