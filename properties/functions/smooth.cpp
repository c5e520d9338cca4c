#include "properties/functions/smooth.hpp"

#include <array>

#include "properties/arithmetic/scalars.hpp"
#include "properties/claims/scenery.hpp"
#include "properties/functions/frames.hpp"

namespace optcheck::properties {

template <class T>
Smooth<T>::Smooth(const Given<T>& given, Handle<SmoothFunction<T>> oracle, TermSizes<T> sizes,
                  Number<T> L, Number<T> mu)
    : oracle(std::move(oracle)),
      sizes(sizes),
      L(L),
      mu(std::move(mu)),
      L_in_l1(std::move(L)),
      given_(&given) {}

template <class T>
Number<T> Smooth<T>::operator()(const Point<T>& x) const {
  given_->note_dimension(x.dimension());
  Number<T> value(oracle->value(x.value()), sizes.of_value(x));
  detail::sketch_function(*given_, "f", oracle);
  given_->note([&] { return "f(" + text(x) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> Smooth<T>::gradient(const Point<T>& x) const {
  Point<T> g(oracle->gradient(x.value()), sizes.of_gradient(x));
  detail::sketch_function(*given_, "f", oracle);
  given_->note([&] { return "∇f(" + text(x) + ") = " + text(g); });
  return g;
}

template <class T>
Number<T> Smooth<T>::bregman(const Point<T>& x, const Point<T>& y) const {
  const Number<T> at_x = (*this)(x);
  const Number<T> at_y = (*this)(y);
  return at_x - at_y - dot(gradient(y), x - y);
}

template <class T>
LinearMap<T> Smooth<T>::hessian(const Point<T>& x) const {
  const T h(std::cbrt(detail::roundoff<T>()) * (sizes.length + x.magnitude()));
  Matrix<T> H(x.dimension(), x.dimension());
  for (int j = 0; j < x.dimension(); ++j) {
    const Vector<T> offset = h * Vector<T>::Unit(x.dimension(), j);
    H.col(j) = oracle->gradient(x.value() + offset) - oracle->gradient(x.value() - offset);
  }
  const Matrix<T> symmetric = (H + H.transpose()) / T(4 * h);
  given_->note([&] { return "∇²f(" + text(x) + ") = " + text(symmetric); });
  return LinearMap<T>(symmetric);
}

template <class T>
Number<T> positive_mu(Given<T>& given) {
  return given.positive_fraction("mu/L");
}

template <class T>
Number<T> any_mu(Given<T>& given) {
  const bool strong = given.choice("convexity", {"plain", "strong"}) == "strong";
  return strong ? positive_mu(given) : 0;
}

namespace {

/// A convex function of d = x − x₀, straight from the library. Times `weight` it is 1-smooth.
template <class T>
struct Shape {
  Handle<SmoothFunction<T>> h;
  Number<T> weight;
  /// The largest diagonal entry that the Hessian of weight·h can have.
  Number<T> diagonal;
  /// In terms of the variable; empty if h = 0.
  std::function<std::string(const std::string&)> formula;
};

/// weight·h(d) + (μ/2)‖d‖² + ⟨tilt, d⟩ + constant, with d = x − centre.
template <class T>
class Planted final : public SmoothFunction<T> {
 public:
  Planted(Handle<SmoothFunction<T>> h, T weight, T mu, const Tangent<T>& at, const T& value)
      : SmoothFunction<T>("Planted", at.x.dimension()),
        h_(std::move(h)),
        weight_(std::move(weight)),
        mu_(std::move(mu)),
        centre_(at.x.value()),
        tilt_(at.g.value() - weight_ * h_->gradient(Vector<T>::Zero(centre_.size()))),
        constant_(value - weight_ * h_->value(Vector<T>::Zero(centre_.size()))) {}

  const Vector<T>& tilt() const { return tilt_; }
  const T& constant() const { return constant_; }

 private:
  T value_at(const Vector<T>& x) const override {
    using optcheck::detail::dot;
    offset_ = x - centre_;
    T value = weight_ * h_->value(offset_) + dot(tilt_, offset_) + constant_;
    if (mu_ != 0) value += mu_ * dot(offset_, offset_) / 2;
    return value;
  }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    offset_ = x - centre_;
    Vector<T> g = h_->gradient(offset_);
    g *= weight_;
    g += tilt_;
    if (mu_ != 0) g += mu_ * offset_;
    return g;
  }

  Handle<SmoothFunction<T>> h_;
  T weight_;
  T mu_;
  Vector<T> centre_;
  Vector<T> tilt_;
  T constant_;
  mutable Vector<T> offset_;  // Kept to spare an allocation in the innermost loop.
};

template <class T>
std::string quadratic_text(const Matrix<T>& A, const std::string& x) {
  if (detail::largest_magnitude(A) == 0) return "";
  if (A.size() == 1) return multiple_text(Number<T>::of(A(0, 0)), x + "²/2");
  return "⟨" + x + ", " + text(A) + x + "⟩/2";
}

template <class T>
Shape<T> quadratic_shape(Given<T>& given, int n) {
  const Frame<T> frame(given, "f", n);
  const Matrix<T> A = frame.matrix(given.fractions("f.eigenvalues", n));
  return {given.code().quadratic(A, Vector<T>::Zero(n)), 1, Number<T>::of(A.diagonal().maxCoeff()),
          [A](const std::string& d) { return quadratic_text(A, d); }};
}

template <class T>
Shape<T> masked_shape(Given<T>& given, const Space<T>& space) {
  const std::vector<Index> hidden = given.integers("f.hidden", space.n, 0, 1);
  const Mask observed = Eigen::Map<const Eigen::ArrayX<Index>>(hidden.data(), space.n) == 0;
  const Vector<T> M = (space.length * given.vector("f.b", space.n)).value();
  return {given.code().masked_squares(M, observed), 1, 1, [observed, M](const std::string& d) {
            return "‖" + text<T>(Vector<T>(observed.cast<T>())) + "∘(" + d + " − " + text(M) +
                   ")‖²/2";
          }};
}

/// The data of a loss of Ad. ‖A‖ ≤ 1/bend, so the loss leaves its quadratic part `bend` away.
template <class T>
struct Design {
  Matrix<T> A;
  Number<T> bend;

  Design(Given<T>& given, const Space<T>& space, int features)
      : bend(space.length * given.open_scale("f.bend", -12, 2)) {
    const Frame<T> frame(given, "f", given.dimension("f.rows", 1, 5), features);
    A = frame.matrix(given.usually_ones("f.singular values", frame.rank()) / bend);
  }

  int rows() const { return static_cast<int>(A.rows()); }

  /// For a loss whose Hessian is at most AᵀA/factor.
  Shape<T> shape(Handle<SmoothFunction<T>> h, int factor, std::string_view name,
                 std::string data_name, Vector<T> data) const {
    return {std::move(h), factor * square(bend),
            Number<T>::of(A.colwise().squaredNorm().maxCoeff()) * square(bend),
            [A = A, name, data_name = std::move(data_name),
             data = std::move(data)](const std::string& d) {
              return std::string(name) + "(" + d + "; A = " + text(A) + ", " + data_name + " = " +
                     text(data) + ")";
            }};
  }
};

template <class T>
Vector<T> as_vector(const std::vector<Index>& labels) {
  return Eigen::Map<const Vector<Index>>(labels.data(), std::ssize(labels)).template cast<T>();
}

template <class T>
Shape<T> softmax_shape(Given<T>& given, const Space<T>& space) {
  const int classes = space.n % 3 == 0 ? 3 : space.n % 2 == 0 ? 2 : space.n;
  const Design<T> design(given, space, space.n / classes);
  const std::vector<Index> labels = given.integers("f.labels", design.rows(), 0, classes - 1);
  return design.shape(given.code().softmax(design.A, labels, classes), 2 * design.rows(), "softmax",
                      "labels", as_vector<T>(labels));
}

template <class T>
Shape<T> any_shape(Given<T>& given, const Space<T>& space, Shapes shapes) {
  static constexpr std::array<std::string_view, 7> names{
      "quadratic", "huber",   "least squares", "log-sum-exp",
      "logistic",  "softmax", "masked squares"};
  static constexpr std::array<std::string_view, 4> twice_differentiable{
      "quadratic", "least squares", "log-sum-exp", "logistic"};
  const std::string_view name =
      shapes == Shapes::all ? given.choice("f", names) : given.choice("f", twice_differentiable);
  if (name == "quadratic") return quadratic_shape(given, space.n);
  if (name == "masked squares") return masked_shape(given, space);
  if (name == "softmax") return softmax_shape(given, space);

  const Design<T> design(given, space, space.n);
  const Implementation<T>& code = given.code();
  const int m = design.rows();
  if (name == "logistic") {
    const Vector<T> labels =
        Vector<T>::Ones(m) - T(2) * as_vector<T>(given.integers("f.labels", m, 0, 1));
    return design.shape(code.logistic(design.A, labels), 4 * m, name, "labels", labels);
  }
  const Vector<T> b = given.vector("f.b", m).value();
  if (name == "huber") return design.shape(code.huber(design.A, b, T(1)), 1, name, "δ = 1, b", b);
  if (name == "log-sum-exp") return design.shape(code.log_sum_exp(design.A, b), 2, name, "b", b);
  return design.shape(code.least_squares(design.A, b), m, name, "b", b);
}

}  // namespace

template <class T>
Smooth<T> smooth_function(Given<T>& given, const Space<T>& space, const Number<T>& mu_over_L,
                          const Tangent<T>& at, Shapes shapes) {
  const Number<T> L = space.curvature();
  const Number<T> mu = mu_over_L * L;
  const Shape<T> shape = any_shape(given, space, shapes);
  const Number<T> weight = (L - mu) * shape.weight;
  const Number<T> value = given.real("f.value") * space.slope * space.length;
  const auto planted =
      std::make_shared<Planted<T>>(shape.h, weight.value(), mu.value(), at, value.value());

  const Point<T> tilt = Point<T>::of(planted->tilt());
  const Number<T> constant = Number<T>::of(planted->constant());
  const TermSizes<T> sizes{constant.rounding_scale() + value.magnitude(),
                           tilt.rounding_scale() + at.g.rounding_scale(), L.magnitude(),
                           space.length.magnitude() + at.x.rounding_scale()};
  given.describe([&] {
    const std::string d = at.x.nonzeros() == 0 ? "x" : "d";
    const std::string curved = shape.formula(d);
    return "f(x) = " +
           sum_text({curved.empty() ? "" : multiple_text(weight, curved),
                     multiple_text(mu, "‖" + d + "‖²/2"), inner_text(tilt, d),
                     multiple_text(constant, "")}) +
           (d == "x" ? "" : ", where d = x − " + text(at.x));
  });
  given.describe([&] { return "L = " + text(L) + ", μ = " + text(mu); });
  Smooth<T> f(given, planted, sizes, L, mu);
  // Any larger constant is true too, and one near 0 would allow steps without limit.
  f.L_in_l1 = max(mu + (L - mu) * shape.diagonal, L / 16);
  return f;
}

template <class T>
Smooth<T> smooth_function(Given<T>& given, const Space<T>& space, Shapes shapes) {
  const Number<T> mu_over_L = any_mu(given);
  const Tangent<T> at{space.length * given.vector("f.centre", space.n),
                      space.slope * given.vector("f.slope", space.n)};
  return smooth_function(given, space, mu_over_L, at, shapes);
}

template <class T>
Smooth<T> quadratic_function(const Given<T>& given, const Matrix<T>& A, const Point<T>& b,
                             const Number<T>& L, const Number<T>& mu) {
  given.describe([&] {
    return "f(x) = " + sum_text({quadratic_text(A, "x"), inner_text(b, "x")});
  });
  return {given,
          given.code().quadratic(A, b.value()),
          {0, b.rounding_scale(), 2 * L.magnitude(), 0},
          L,
          mu};
}

template <class T>
Smooth<T> zero_function(const Given<T>& given, const Space<T>& space) {
  return quadratic_function<T>(given, Matrix<T>::Zero(space.n, space.n), Point<T>::zero(space.n),
                               space.curvature(), 0);
}

#define OPTCHECK_INSTANTIATE(HERE, T)                                                            \
  HERE template class Smooth<T>;                                                                 \
  HERE template Number<T> any_mu(Given<T>&);                                                     \
  HERE template Number<T> positive_mu(Given<T>&);                                                \
  HERE template Smooth<T> smooth_function(Given<T>&, const Space<T>&, const Number<T>&,          \
                                          const Tangent<T>&, Shapes);                            \
  HERE template Smooth<T> smooth_function(Given<T>&, const Space<T>&, Shapes);                   \
  HERE template Smooth<T> zero_function(const Given<T>&, const Space<T>&);                       \
  HERE template Smooth<T> quadratic_function(const Given<T>&, const Matrix<T>&, const Point<T>&, \
                                             const Number<T>&, const Number<T>&);
OPTCHECK_INSTANTIATE(OPTCHECK_FOR_DOUBLE, double)
#ifndef OPTCHECK_DOUBLE_ONLY
OPTCHECK_INSTANTIATE(, Real)
#endif
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
