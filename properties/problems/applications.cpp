#include "properties/problems/applications.hpp"

#include "properties/arithmetic/svd.hpp"
#include "properties/functions/frames.hpp"

namespace optcheck::properties {

namespace {

namespace numerics = optcheck::detail;

template <class T>
Matrix<T> column(const Vector<T>& v) {
  return v;
}

/// Training data with a planted optimum. The loss depends on a sample through its margin ⟨aᵢ, w⟩
/// alone, so its gradient is Aᵀω, where ωᵢ is a function of the margin and the label.
template <class T>
struct Samples {
  Matrix<T> A;
  Point<T> w;
  std::vector<Index> labels;  ///< Mostly 0 for a positive margin, and 1 otherwise.
  Number<T> lambda;

  /// `slope(margin, label)` is ωᵢ.
  Samples(Given<T>& given, const Number<T>& length, int features, int classes, const auto& slope)
      : w(length * given.vector("x*", features)) {
    const int m = given.dimension("samples", 1, 4);
    A = given.matrix("A", m, features) / length.value();
    labels = given.integers("noise", m, 0, 5);
    const Vector<T> margins = numerics::times(A, w.value());
    Vector<T> omega(m);
    for (int i = 0; i < m; ++i) {
      labels[i] = ((margins[i] > 0 ? 0 : 1) + std::max<Index>(labels[i] - 3, 0)) % classes;
      omega[i] = slope(margins[i], labels[i]) / m;
    }
    fit(given, Point<T>::of(omega), Point<T>::of(margins));
  }

 private:
  /// Optimality asks for Aᵀω = −λs with s ∈ ∂‖w‖₁. Its product with w fixes λ. What is then left to
  /// correct is orthogonal to w, so a rank-one change of A does it and moves no margin.
  void fit(Given<T>& given, const Point<T>& omega, const Point<T>& margins) {
    const Point<T> gradient = LinearMap<T>(A).transposed() * omega;
    if (w.nonzeros() == 0) {
      lambda = max_norm(gradient) / given.up_to_one("gradient/lambda");
      return;
    }
    given.assume(clearly_less(dot(omega, margins), 0));
    lambda = -dot(omega, margins) / l1_norm(w);
    const Point<T> missing = -lambda * detail::l1_subgradient(given, "x*", w) - gradient;
    A += (omega / squared_norm(omega)).value().lazyProduct(missing.value().transpose());
  }
};

/// The problem for a loss of the samples A whose Hessian is at most AᵀA/factor.
template <class T>
CompositeProblem<T> learning_problem(Given<T>& given, const Handle<SmoothFunction<T>>& loss,
                                     const Matrix<T>& A, int factor, const Number<T>& length,
                                     const Number<T>& lambda, const Point<T>& x_star) {
  const Number<T> norm = sqrt(Number<T>::of(numerics::squared_spectral_norm(A)));
  given.assume(norm * length > 0x1p-20);
  const Number<T> L = given.let("L", square(norm) / factor);
  const Space<T> space{x_star.dimension(), length, L * length};
  const Smooth<T> f(given, loss, {1, 2 * norm.magnitude(), L.magnitude(), x_star.rounding_scale()},
                    L, 0);
  return {given, space, f, l1_regulariser(given, space, lambda), given.let("x*", x_star)};
}

}  // namespace

/// A = √m·U·diag(σ)·Vᵀ and b = Ax* + √m·Uρ give ∇f(x*) = −V·diag(σ)·ρ, which must be −s.
template <class T>
CompositeProblem<T> lasso_problem(Given<T>& given) {
  using std::sqrt;
  const Space<T> space = open_space(given, 6);
  const int n = space.n;
  const Regulariser<T> r = regulariser_of_kind(given, space, "l1");
  const Tangent<T> optimum = r.tangent("x*");
  const Number<T> L = space.curvature();
  const Number<T> mu = any_mu(given) * L;
  const int m = given.dimension("samples", 1, 3) + (mu == 0 ? n / 2 : n - 1);
  const int rank = std::min(m, n);
  Vector<T> sigma =
      (mu * Point<T>::ones(rank) + (L - mu) * given.fractions("f.eigenvalues", rank)).value();
  Vector<T> axis = given.vector("f.right", n).value();
  Vector<T> toward_s = Vector<T>::Zero(n);
  if (mu == 0) {
    // Then s must avoid the null space, so it is made the first column of V, with σ₁² = L.
    sigma[0] = L.value();
    axis[0] = 0;
    toward_s = detail::axis_toward(optimum.g.value());
  }
  const Matrix<T> V =
      detail::reflect<T>(toward_s, detail::reflect<T>(axis, Matrix<T>::Identity(n, n)));
  const Vector<T> s = numerics::transpose_times(V, optimum.g.value());

  Matrix<T> A = Matrix<T>::Zero(m, n);
  Vector<T> rho = given.vector("f.noise", m).value() * T(sqrt(L.value()) * space.length.value());
  for (int i = 0; i < rank; ++i) {
    if (sigma[i] == 0) continue;
    const T root = sqrt(sigma[i]);
    A.row(i) = root * V.col(i).transpose();
    rho[i] = mu == 0 && i > 0 ? T(0) : T(s[i] / root);
  }
  const Vector<T> left = given.vector("f.left", m).value();
  A = detail::reflect(left, A) * T(sqrt(T(m)));
  const Vector<T> b = numerics::times(A, optimum.x.value()) +
                      detail::reflect(left, column(rho)).col(0) * T(sqrt(T(m)));
  given.describe([&] { return "f(x) = ‖Ax − b‖²/(2m), A = " + text(A) + ", b = " + text(b); });
  given.describe([&] { return "L = " + text(L) + ", μ = " + text(mu); });

  const Size<T> residual = detail::largest_magnitude(b) + detail::largest_magnitude(rho);
  const TermSizes<T> sizes{residual * residual, 2 * std::sqrt(L.magnitude()) * residual,
                           L.magnitude(), optimum.x.rounding_scale()};
  return {given, space, Smooth<T>(given, given.code().least_squares(A, b), sizes, L, mu), r,
          optimum.x};
}

template <class T>
CompositeProblem<T> logistic_problem(Given<T>& given) {
  const int n = given.open_dimension("n", 1, 4);
  const Number<T> length = given.unit("length");
  const Samples<T> data(given, length, n, 2, [](const T& margin, Index label) -> T {
    using std::exp;
    const int b = label == 0 ? 1 : -1;
    return -b / (1 + exp(b * margin));
  });
  const auto m = static_cast<int>(data.A.rows());
  Vector<T> b(m);
  for (int i = 0; i < m; ++i) b[i] = data.labels[i] == 0 ? 1 : -1;
  given.describe([&] { return "f = the logistic loss, A = " + text(data.A) + ", b = " + text(b); });
  return learning_problem(given, given.code().logistic(data.A, b), data.A, 4 * m, length,
                          data.lambda, data.w);
}

/// W* = w(e₀ − e₁)ᵀ, and each sample comes with its mirror image: −aᵢ, with classes 0 and 1
/// swapped. The gradient at W* is then Aᵀω(e₀ − e₁)ᵀ, as for two classes.
template <class T>
CompositeProblem<T> softmax_problem(Given<T>& given) {
  const int features = given.open_dimension("n", 1, 3);
  const int classes = given.integer("classes", 2, 3);
  const Number<T> length = given.unit("length");
  const Samples<T> data(given, length, features, classes, [&](const T& margin, Index label) -> T {
    Vector<T> scores = Vector<T>::Zero(classes);
    scores[0] = margin;
    scores[1] = -margin;
    Vector<T> errors = numerics::softmax(scores);
    errors[label] -= 1;
    return (errors[0] - errors[1]) / 2;
  });
  const auto m = static_cast<int>(2 * data.A.rows());
  Matrix<T> A(m, features);
  A << data.A, -data.A;
  std::vector<Index> labels = data.labels;
  for (const Index label : data.labels) labels.push_back(label < 2 ? 1 - label : label);
  given.describe([&] {
    std::string line = "f = the softmax loss, A = " + text(A) + ", labels";
    for (const Index label : labels) line += " " + std::to_string(label);
    return line;
  });
  const Point<T> W = joined(joined(data.w, -data.w), Point<T>::zero((classes - 2) * features));
  return learning_problem(given, given.code().softmax(A, labels, classes), A, 2 * m, length,
                          data.lambda, W);
}

/// Any S that vanishes off Ω is in ∂(λ‖·‖_*) at multiples of u₁v₁ᵀ, for λ = σ₁(S). So M = X* + S.
template <class T>
CompositeProblem<T> matrix_completion_problem(Given<T>& given) {
  const int rows = given.dimension("rows", 2, 3);
  const int columns = given.dimension("columns", 2, 5 - rows);
  const Number<T> length = given.unit("length");
  const Space<T> space{rows * columns, length, length};
  const std::vector<Index> hidden = given.integers("hidden", space.n, 0, 2);
  const Mask observed = Eigen::Map<const Eigen::ArrayXX<Index>>(hidden.data(), rows, columns) < 2;
  const Matrix<T> S = (given.matrix("residual", rows, columns) * length.value())
                          .cwiseProduct(observed.cast<T>().matrix());
  const auto [U, sigma, V] = numerics::svd(S, true);
  const T height = (4 * given.fraction("x*") * length).value();
  const Matrix<T> X = (height * U.col(0)).lazyProduct(V.col(0).transpose());
  const Matrix<T> M = X + S;
  given.describe([&] {
    return "f(X) = ‖P_Ω(X − M)‖²/2, M = " + text(M) +
           ", Ω = " + text<T>(Matrix<T>(observed.cast<T>()));
  });

  const Size<T> size = 4 * detail::largest_magnitude(M);
  const Smooth<T> f(given, given.code().masked_squares(M, observed), {0, size, 1, size}, 1, 0);
  return {given, space, f, nuclear_regulariser(given, space, Number<T>::of(sigma[0]), rows),
          given.let("x*", Point<T>(X.reshaped(), 4 * detail::magnitude(height)))};
}

#define OPTCHECK_INSTANTIATE(T)                             \
  template CompositeProblem<T> lasso_problem(Given<T>&);    \
  template CompositeProblem<T> logistic_problem(Given<T>&); \
  template CompositeProblem<T> softmax_problem(Given<T>&);  \
  template CompositeProblem<T> matrix_completion_problem(Given<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
