#include "properties/problems/nonconvex.hpp"

#include "properties/functions/frames.hpp"

namespace optcheck::properties {

namespace {

/// height·Σ w(uᵢ) + ⟨g, x − centre⟩, where u = (x − centre)/length and
/// w(u) = (1 − cos u)/2 − (u − sin u)/2. w has a strict local minimum at 0, falls without limit,
/// and |w″| < 1.
template <class T>
class Wave final : public SmoothFunction<T> {
 public:
  Wave(const Space<T>& space, const Tangent<T>& at)
      : SmoothFunction<T>("Wave", space.n),
        length_(space.length.value()),
        slope_(space.slope.value()),
        centre_(at.x.value()),
        g_(at.g.value()) {}

 private:
  T value_at(const Vector<T>& x) const override {
    using std::cos, std::sin;
    const Vector<T> d = x - centre_;
    T sum = 0;
    for (const T& entry : d) {
      const T u = entry / length_;
      sum += 1 - cos(u) - u + sin(u);
    }
    return slope_ * length_ * sum / 2 + optcheck::detail::dot(g_, d);
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    using std::cos, std::sin;
    Vector<T> gradient = g_;
    for (Index i = 0; i < x.size(); ++i) {
      const T u = (x[i] - centre_[i]) / length_;
      gradient[i] += slope_ * (sin(u) - 1 + cos(u)) / 2;
    }
    return gradient;
  }

  T length_;
  T slope_;
  Vector<T> centre_;
  Vector<T> g_;
};

template <class T>
Smooth<T> wave(const Given<T>& given, const Space<T>& space, const Tangent<T>& at) {
  given.describe([&] {
    return "f(x) = " + text(space.slope * space.length / 2) + "·Σ(1 − cos uᵢ − uᵢ + sin uᵢ) + ⟨" +
           text(at.g) + ", d⟩, where d = x − " + text(at.x) + " and u = d/" + text(space.length);
  });
  const Number<T> L = given.let("L", space.curvature());
  const TermSizes<T> sizes{0, space.slope.rounding_scale() + at.g.rounding_scale(), L.magnitude(),
                           space.length.rounding_scale() + at.x.rounding_scale()};
  return {given, Wave<T>(space, at), sizes, L, -L};
}

template <class T>
Smooth<T> indefinite_quadratic(Given<T>& given, const Space<T>& space, const Point<T>& b) {
  const Number<T> L = given.let("L", space.curvature());
  const Frame<T> frame(given, "f", space.n);
  const Point<T> others =
      2 * given.fractions("f.eigenvalues", space.n - 1) - Point<T>::ones(space.n - 1);
  const Point<T> eigenvalues =
      joined(Point<T>::from({-given.positive_fraction("f.negative eigenvalue")}), others);
  return quadratic_function(given, frame.matrix(L * eigenvalues), b, L, -L);
}

template <class T>
class HardThreshold final : public Proximable<T> {
 public:
  explicit HardThreshold(T lambda) : Proximable<T>("HardThreshold"), lambda_(std::move(lambda)) {}

 private:
  T value_at(const Vector<T>& x) const override { return lambda_ * (x.array() != T(0)).count(); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    Vector<T> kept = v;
    for (T& entry : kept) {
      if (entry * entry <= 2 * alpha * lambda_) entry = 0;
    }
    return kept;
  }

  T lambda_;
};

}  // namespace

template <class T>
Smooth<T> nonconvex_function(Given<T>& given, const Space<T>& space) {
  const bool is_wave = given.choice("f", {"indefinite quadratic", "wave"}) == "wave";
  const Point<T> g = space.slope * given.vector("f.slope", space.n);
  return is_wave ? wave(given, space, {Point<T>::zero(space.n), g})
                 : indefinite_quadratic(given, space, g);
}

template <class T>
CompositeProblem<T> locally_minimised_problem(Given<T>& given) {
  const Space<T> space = any_space(given);
  if (given.choice("minimum", {"in a dip", "at a kink"}) == "in a dip") {
    const Regulariser<T> r = any_regulariser(given, space);
    const Tangent<T> optimum = r.tangent("x*");
    return {given, space, wave(given, space, {optimum.x, -optimum.g}), r, optimum.x};
  }
  // With ‖∇f(0)‖_∞ < λ, the kink of λ‖x‖₁ holds even a concave f at 0.
  const Point<T> g = space.slope * given.vector("f.slope", space.n);
  const Number<T> lambda = max_norm(g) + space.slope * given.positive_fraction("r.margin");
  return {given, space, indefinite_quadratic(given, space, g), l1_regulariser(given, space, lambda),
          Point<T>::zero(space.n)};
}

template <class T>
Regulariser<T> l0_regulariser(Given<T>& given, const Space<T>& space) {
  const Number<T> lambda = given.scale("r.lambda", -10, 6) * space.slope * space.length;
  given.describe([&] { return "r(x) = " + text(lambda) + "·(the number of xᵢ ≠ 0)"; });
  return {given,
          [lambda](const T& a) { return HardThreshold<T>(a * lambda.value()); },
          {lambda.rounding_scale() * space.n, 0, 0, 0},
          [&given, space](const std::string& name) {
            return detail::LazyTangent<T>{space.length * given.vector(name, space.n),
                                          [n = space.n] { return Point<T>::zero(n); }};
          }};
}

#define OPTCHECK_INSTANTIATE(T)                                      \
  template Smooth<T> nonconvex_function(Given<T>&, const Space<T>&); \
  template CompositeProblem<T> locally_minimised_problem(Given<T>&); \
  template Regulariser<T> l0_regulariser(Given<T>&, const Space<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
