#include "tests/mutants/mutants.hpp"

namespace optcheck::tests {

namespace {

template <class T>
class WrongGradient final : public SmoothFunction<T> {
 public:
  WrongGradient(Handle<SmoothFunction<T>> f, std::function<Point<T>(const Point<T>&)> gradient)
      : SmoothFunction<T>(f->name(), f->dimension()),
        f_(std::move(f)),
        gradient_(std::move(gradient)) {}

 private:
  T value_at(const Vector<T>& x) const override { return f_->value(x); }
  Vector<T> gradient_at(const Vector<T>& x) const override { return gradient_(point(x)).value(); }

  Handle<SmoothFunction<T>> f_;
  std::function<Point<T>(const Point<T>&)> gradient_;
};

template <class T>
class WrongSubgradient final : public ConvexFunction<T> {
 public:
  using Extreme = std::function<Point<T>(const Point<T>& x, const Point<T>& d)>;

  WrongSubgradient(Handle<ConvexFunction<T>> f, Extreme extreme)
      : ConvexFunction<T>(f->name(), f->dimension()),
        f_(std::move(f)),
        extreme_(std::move(extreme)) {}

 private:
  T value_at(const Vector<T>& x) const override { return f_->value(x); }

  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& d) const override {
    return extreme_(point(x), point(d)).value();
  }

  Handle<ConvexFunction<T>> f_;
  Extreme extreme_;
};

template <class T>
Point<T> slope(const SmoothFunction<T>& f, const Point<T>& x) {
  return point(f.gradient(x.value()));
}

template <class T>
Point<T> extreme(const ConvexFunction<T>& f, const Point<T>& x, const Point<T>& d) {
  return point(f.extreme_subgradient(x.value(), d.value()));
}

}  // namespace

template <class T>
Mutants<T> function_mutants() {
  using Code = Implementation<T>;
  using Vec = Point<T>;
  using Map = properties::LinearMap<T>;
  const auto gradient = [](auto Code::*factory, auto fault) {
    return [=](Code& code) { patch<WrongGradient<T>>(code.*factory, fault); };
  };
  const auto subgradient = [](auto Code::*factory, auto fault) {
    return [=](Code& code) { patch<WrongSubgradient<T>>(code.*factory, fault); };
  };
  return {
      {"least squares: the gradient lacks 1/m", "smooth.gradient-gap",
       gradient(&Code::least_squares,
                [](auto& f, const Vec& x, auto& A, auto&) { return A.rows() * slope(f, x); })},
      {"quadratic: the gradient is 2Ax", "smooth.gradient-gap",
       gradient(&Code::quadratic,
                [](auto& f, const Vec& x, auto&, auto&) { return slope(f, 2 * x); })},
      {"logistic: the gradient has the wrong sign", "subdiff.differentiable",
       gradient(&Code::logistic, [](auto& f, const Vec& x, auto&, auto&) { return -slope(f, x); })},
      {"Huber: the slope is not clipped", "subdiff.differentiable",
       gradient(&Code::huber, [](auto&, const Vec& x, auto& A, auto& b,
                                 auto&) { return Map(A).transposed() * (Map(A) * x - point(b)); })},
      {"log-sum-exp: exp overflows", "smooth.upper-parabola",
       gradient(&Code::log_sum_exp,
                [](auto&, const Vec& x, auto& A, auto& b) {
                  const Vec weights =
                      each_entry(Map(A) * x + point(b), [](auto z) { return exp(z); });
                  return Map(A).transposed() * (weights / l1_norm(weights));
                })},
      {"masked squares: the gradient ignores the mask", "app.matrix-completion",
       gradient(&Code::masked_squares,
                [](auto&, const Vec& x, auto& M, auto&) { return x - point<T>(M.reshaped()); })},

      {"norms: one subgradient stands for the whole set", "subdiff.abs",
       subgradient(&Code::norm, [](auto& f, const Vec& x, const Vec& d,
                                   auto&) { return extreme(f, x, 0 * d); })},
      {"norms: the 2-norm's subgradient serves for all", "subdiff.inequality",
       subgradient(&Code::norm, [](auto&, const Vec& x, const Vec& d,
                                   auto&) { return extreme(*library<T>().norm(T(2)), x, d); })},
      {"norms: 0/0 at the zero vector", "subdiff.inequality",
       subgradient(&Code::norm, [](auto& f, const Vec& x, const Vec& d,
                                   auto& p) { return p == 2 ? x / norm(x) : extreme(f, x, d); })},
      {"max of affine: the offsets are forgotten", "subdiff.inequality",
       subgradient(&Code::max_affine,
                   [](auto&, const Vec& x, const Vec& d, auto& A, auto& b) {
                     return extreme(*library<T>().max_affine(A, (0 * point(b)).value()), x, d);
                   })},
      {"a multiple: the subgradient is not scaled", "subdiff.scaling",
       subgradient(&Code::scaled, [](auto&, const Vec& x, const Vec& d, auto&,
                                     auto& f) { return extreme(*f, x, d); })},
      {"a sum: the subgradients are averaged", "subdiff.sum",
       subgradient(&Code::sum, [](auto& f, const Vec& x, const Vec& d,
                                  auto& parts) { return extreme(f, x, d) / parts.size(); })},
      {"a maximum: the first part is always taken", "subdiff.max",
       subgradient(&Code::maximum, [](auto&, const Vec& x, const Vec& d,
                                      auto& parts) { return extreme(*parts[0], x, d); })},
      {"an affine map: b is left out of the subgradient", "subdiff.affine",
       subgradient(&Code::affine_composition,
                   [](auto&, const Vec& x, const Vec& d, auto& f, auto& A, auto&) {
                     return Map(A).transposed() * extreme(*f, Map(A) * x, Map(A) * d);
                   })},
  };
}

template Mutants<double> function_mutants();
template Mutants<properties::Real> function_mutants();

}  // namespace optcheck::tests
