#include "properties/functions/convex.hpp"

#include "properties/claims/scenery.hpp"

namespace optcheck::properties {

namespace {

template <class T>
class SubgradientsAsGradient final : public SmoothFunction<T> {
 public:
  explicit SubgradientsAsGradient(Handle<ConvexFunction<T>> f)
      : SmoothFunction<T>(f->name(), f->dimension()), f_(std::move(f)) {}

 private:
  T value_at(const Vector<T>& x) const override { return f_->value(x); }
  Vector<T> gradient_at(const Vector<T>& x) const override { return f_->subgradient(x); }

  Handle<ConvexFunction<T>> f_;
};

/// f(x − c) + ⟨g, x − c⟩ + μ‖x − c‖²/2 + a constant.
template <class T>
class ShiftedAndTilted final : public ConvexFunction<T> {
 public:
  ShiftedAndTilted(Handle<ConvexFunction<T>> f, const Tangent<T>& at, T mu, T constant)
      : ConvexFunction<T>("ShiftedAndTilted", at.x.dimension()),
        f_(std::move(f)),
        centre_(at.x.value()),
        tilt_(at.g.value()),
        mu_(std::move(mu)),
        constant_(std::move(constant)) {}

 private:
  T value_at(const Vector<T>& x) const override {
    using optcheck::detail::dot;
    const Vector<T> d = x - centre_;
    T value = f_->value(d) + dot(tilt_, d) + constant_;
    if (mu_ != 0) value += mu_ * dot(d, d) / 2;
    return value;
  }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& direction) const override {
    const Vector<T> d = x - centre_;
    Vector<T> g = f_->extreme_subgradient(d, direction);
    g += tilt_;
    if (mu_ != 0) g += mu_ * d;
    return g;
  }

  Handle<ConvexFunction<T>> f_;
  Vector<T> centre_;
  Vector<T> tilt_;
  T mu_;
  T constant_;
};

template <class T, class Factory, class Combine>
Convex<T> combined(const std::vector<Convex<T>>& parts, const Factory& factory,
                   const Combine& combine) {
  ConvexFunctions<T> oracles;
  TermSizes<T> sizes;
  Number<T> G = 0;
  for (const Convex<T>& part : parts) {
    oracles.push_back(part.oracle);
    sizes = sizes + part.sizes;
    G = combine(G, part.G);
  }
  return {parts.at(0).given(), factory(oracles), sizes, G};
}

}  // namespace

template <class T>
Convex<T>::Convex(const Given<T>& given, Handle<ConvexFunction<T>> oracle, TermSizes<T> sizes,
                  Number<T> G)
    : oracle(std::move(oracle)), sizes(sizes), G(std::move(G)), given_(&given) {}

template <class T>
Number<T> Convex<T>::operator()(const Point<T>& x) const {
  given_->note_dimension(x.dimension());
  Number<T> value(oracle->value(x.value()), sizes.of_value(x));
  detail::sketch_function(*given_, "f", oracle);
  given_->note([&] { return "f(" + text(x) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> Convex<T>::extreme(const Point<T>& x, const Point<T>& d) const {
  Point<T> g(oracle->extreme_subgradient(x.value(), d.value()), sizes.of_gradient(x));
  given_->note([&] { return "∂f(" + text(x) + ") reaches " + text(g) + " along " + text(d); });
  return g;
}

template <class T>
Number<T> Convex<T>::derivative(const Point<T>& x, const Point<T>& d) const {
  if (d.nonzeros() == 0) return 0;
  const Size<T> reach = sizes.length + x.magnitude();
  const Size<T> t = std::sqrt(detail::roundoff<T>()) * (reach > 0 ? reach / d.magnitude() : 1);
  const Point<T> y = x + Number<T>::of(T(t)) * d;
  Number<T> slope((oracle->value(y.value()) - oracle->value(x.value())) / T(t),
                  2 * sizes.of_value(y) / t);
  given_->note([&] { return "f′(" + text(x) + "; " + text(d) + ") = " + text(slope); });
  return slope;
}

template <class T>
Point<T> Convex<T>::subgradient(Given<T>& given, const std::string& name, const Point<T>& x) const {
  const auto extreme_along = [&](const char* part) {
    const Point<T> d = given.vector(name + part, x.dimension());
    return Point<T>(oracle->extreme_subgradient(x.value(), d.value()), sizes.of_gradient(x));
  };
  const Point<T> first = extreme_along(".direction");
  const Number<T> share = given.usually_one(name + ".share");
  return given.let(name, share == 1 ? first : between(extreme_along(".other"), first, share));
}

template <class T>
Smooth<T> Convex<T>::as_if_smooth(const Number<T>& L) const {
  return {*given_, SubgradientsAsGradient<T>(oracle), sizes, L, mu};
}

template <class T>
Convex<T> norm_function(const Given<T>& given, int n, int p) {
  const Number<T> G = p == 1 ? sqrt(Number<T>(n)) : 1;
  return {given,
          given.code().norm(p == p_infinity ? infinity<T>() : T(p)),
          {0, static_cast<Size<T>>(n), 0, 0},
          G};
}

template <class T>
Convex<T> max_affine(const Given<T>& given, const Matrix<T>& A, const Point<T>& b) {
  const Number<T> G = sqrt(Number<T>::of(A.rowwise().squaredNorm().maxCoeff()));
  return {given,
          given.code().max_affine(A, b.value()),
          {b.rounding_scale(), 2 * G.magnitude(), 0, 0},
          G};
}

template <class T>
Convex<T> scaled(const As<Number<T>>& a, const Convex<T>& f) {
  Convex<T> result(f.given(), f.given().code().scaled(a.value(), f.oracle), f.sizes * a.magnitude(),
                   a * f.G);
  result.mu = a * f.mu;
  return result;
}

template <class T>
Convex<T> sum(const std::vector<Convex<T>>& parts) {
  return combined(parts, parts.at(0).given().code().sum, std::plus<>());
}

template <class T>
Convex<T> maximum(const std::vector<Convex<T>>& parts) {
  return combined(parts, parts.at(0).given().code().maximum,
                  [](const Number<T>& a, const Number<T>& b) { return max(a, b); });
}

template <class T>
Convex<T> composed(const Convex<T>& f, const LinearMap<T>& A, const Point<T>& b) {
  const Number<T> frobenius = sqrt(Number<T>::of(A.value().squaredNorm()));
  const Size<T> stretch = frobenius.magnitude();
  const TermSizes<T> sizes{f.sizes.of_value(b), f.sizes.of_gradient(b) * stretch,
                           f.sizes.curvature * stretch * stretch, 0};
  return {f.given(), f.given().code().affine_composition(f.oracle, A.value(), b.value()), sizes,
          f.G * frobenius};
}

template <class T>
Convex<T> shifted_and_tilted(const Convex<T>& f, const Tangent<T>& at, const As<Number<T>>& mu,
                             const As<Number<T>>& constant) {
  Convex<T> result(f.given(), ShiftedAndTilted<T>(f.oracle, at, mu.value(), constant.value()),
                   f.sizes + TermSizes<T>{constant.rounding_scale(), at.g.rounding_scale(),
                                          mu.magnitude(), at.x.rounding_scale()},
                   f.G + norm(at.g));
  result.mu = f.mu + mu;
  return result;
}

#define OPTCHECK_INSTANTIATE(T)                                                                \
  template class Convex<T>;                                                                    \
  template Convex<T> norm_function(const Given<T>&, int, int);                                 \
  template Convex<T> max_affine(const Given<T>&, const Matrix<T>&, const Point<T>&);           \
  template Convex<T> scaled(const Number<T>&, const Convex<T>&);                               \
  template Convex<T> sum(const std::vector<Convex<T>>&);                                       \
  template Convex<T> maximum(const std::vector<Convex<T>>&);                                   \
  template Convex<T> composed(const Convex<T>&, const LinearMap<T>&, const Point<T>&);         \
  template Convex<T> shifted_and_tilted(const Convex<T>&, const Tangent<T>&, const Number<T>&, \
                                        const Number<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
