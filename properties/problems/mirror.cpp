#include "properties/problems/mirror.hpp"

namespace optcheck::properties {

namespace {

template <class T>
class MultipleOfMap final : public MirrorMap<T> {
 public:
  MultipleOfMap(Handle<MirrorMap<T>> map, T factor)
      : MirrorMap<T>("MultipleOfMap"), map_(std::move(map)), factor_(std::move(factor)) {}

 private:
  T value_at(const Vector<T>& x) const override { return factor_ * map_->value(x); }
  Vector<T> gradient_at(const Vector<T>& x) const override { return factor_ * map_->gradient(x); }
  T divergence_of(const Vector<T>& x, const Vector<T>& y) const override {
    return factor_ * map_->divergence(x, y);
  }
  Vector<T> step_from(const Vector<T>& x, const Vector<T>& g, const T& gamma) const override {
    return map_->step(x, g, gamma / factor_);
  }

  Handle<MirrorMap<T>> map_;
  T factor_;
};

}  // namespace

template <class T>
Mirror<T>::Mirror(Given<T>& given, Space<T> space, Set<T> C, Handle<MirrorMap<T>> oracle,
                  bool entropic)
    : space(std::move(space)),
      C(std::move(C)),
      oracle(std::move(oracle)),
      given_(&given),
      entropic_(entropic) {
  given.describe([&] { return entropic ? "ψ(x) = Σxᵢ ln xᵢ" : "ψ(x) = ‖x‖²/2"; });
}

template <class T>
Mirror<T> Mirror<T>::euclidean(Given<T>& given) {
  const Space<T> space = any_space(given);
  const Set<T> C = closed_set(given, space);
  return {given, space, C, given.code().euclidean_map(C.oracle), false};
}

template <class T>
Mirror<T> Mirror<T>::entropy(Given<T>& given) {
  const Space<T> space{given.open_dimension("n", 1, 6), 1, given.unit("L")};
  return {given, space, set_of_kind(given, space, "simplex"), given.code().entropy_map(), true};
}

template <class T>
Mirror<T> Mirror<T>::any(Given<T>& given) {
  // From next to the wrong vertex, entropy gains almost nothing for a long time.
  static const std::vector<Family> far_corner{{{{{.name = "psi", .option = "entropy"},
                                                 {"n", {2}},
                                                 {"x*", {1, 0}},
                                                 {"x*.normal", {1, 1}},
                                                 {"x*.level", {0}},
                                                 {"x0", {0, 1}},
                                                 {"x0.reach", {1}},
                                                 {"x0.inward", {0x1p-1000}},
                                                 {"f.direction", {0, 0}},
                                                 {"f.eigenvalues", {0, 0}},
                                                 {"f.value", {0}}}},
                                               {{{"x*.push", {4}}}}}};
  // A linear function on a half-line.
  static const std::vector<Family> half_line{{{{{.name = "C", .option = "orthant"},
                                                {"x*", {0}},
                                                {"x*.normal", {1}},
                                                {"x0", {1}},
                                                {"x0.reach", {1}},
                                                {"f.eigenvalues", {0}},
                                                {"h.eigenvalues", {0}}}},
                                              {{{"x*.push", {0.03125}}}}}};
  given.suggest(far_corner);
  given.suggest(half_line);
  const bool entropic = given.choice("psi", {"euclidean", "entropy"}) == "entropy";
  return entropic ? entropy(given) : euclidean(given);
}

template <class T>
void Mirror<T>::stretch(const Number<T>& c) {
  if (c == 1) return;
  stretch_ = c;
  oracle = MultipleOfMap<T>(oracle, square(c).value());
  given_->describe(
      [&] { return "and ψ is multiplied by " + text(square(c)) + ", and its norm by " + text(c); });
}

template <class T>
Number<T> Mirror<T>::times_stretch(const Number<T>& value, int power) const {
  if (stretch_ == 1) return value;
  const Number<T> factor = std::abs(power) == 2 ? square(stretch_) : stretch_;
  return power < 0 ? value / factor : value * factor;
}

// The entropic step multiplies, so the error of each coordinate is relative to that coordinate, and
// a logarithm turns it into an absolute one.

template <class T>
Number<T> Mirror<T>::psi(const Point<T>& x) const {
  const Size<T> slope = entropic_ ? 2 : x.magnitude();
  Number<T> value(oracle->value(x.value()),
                  slope * x.rounding_scale() * x.dimension() * factor_size());
  given_->note([&] { return "ψ(" + text(x) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> Mirror<T>::gradient(const Point<T>& x) const {
  const Point<T> g = Point<T>::of(oracle->gradient(x.value()));
  given_->note([&] { return "∇ψ(" + text(x) + ") = " + text(g); });
  return {g.value(), g.rounding_scale() +
                         x.rounding_scale() * (entropic_ ? x.dimension() : 1) * factor_size()};
}

template <class T>
Number<T> Mirror<T>::V(const Point<T>& x, const Point<T>& y) const {
  const Number<T> bare = Number<T>::of(oracle->divergence(x.value(), y.value()));
  const Size<T> unit = factor_size();
  const Size<T> size = entropic_ ? (unit + bare.rounding_scale()) *
                                       (x.rounding_scale() + y.rounding_scale()) * x.dimension()
                                 : unit * squared_distance(x, y).rounding_scale();
  Number<T> value(bare.value(), size);
  given_->note([&] { return "V(" + text(x) + ", " + text(y) + ") = " + text(value); });
  return value;
}

template <class T>
Point<T> Mirror<T>::step(const Point<T>& x, const Point<T>& g, const Number<T>& gamma) const {
  Point<T> next(
      oracle->step(x.value(), g.value(), gamma.value()),
      x.rounding_scale() + C.extent + times_stretch(gamma, -2).magnitude() * g.rounding_scale());
  given_->note([&] { return "step(" + text(x) + ", " + text(g) + ") = " + text(next); });
  return next;
}

template <class T>
Point<T> Mirror<T>::inside(const std::string& name, const Point<T>& x) const {
  if (!entropic_) return given_->let(name, x);
  const Point<T> centre = Point<T>::ones(space.n) / space.n;
  const Point<T> moved = between(x, centre, given_->scale(name + ".inward", -1000, 0));
  return given_->let(name + ", moved inside,", moved);
}

/// The largest |gᵢ| is the slope far out along an axis. The pieces of f meet within a unit of x*,
/// so at a distance t that slope is within 1/t of its limit.
template <class T>
Number<T> Mirror<T>::lipschitz_constant(const NonsmoothProblem<T>& p) const {
  if (!entropic_) return p.G;
  Number<T> steepest = 0;
  for (int i = 0; i < 2 * space.n; ++i) {
    const Point<T> axis = (i % 2 == 0 ? 1 : -1) * Point<T>::basis(space.n, i / 2);
    const Vector<T> far = (p.x_star + 0x1p30 * axis).value();
    steepest =
        max(steepest,
            Number<T>::of(p.f.oracle->extreme_subgradient(far, axis.value()).dot(axis.value())));
  }
  return steepest + 0x1p-20 * p.G;
}

template class Mirror<double>;
template class Mirror<Real>;

}  // namespace optcheck::properties
