#include "properties/functions/set.hpp"

#include "properties/claims/scenery.hpp"

namespace optcheck::properties {

template <class T>
Set<T>::Set(const Given<T>& given, Handle<ConvexSet<T>> oracle, Number<T> D, Size<T> extent,
            Draw draw, Measure outside)
    : oracle(std::move(oracle)),
      D(std::move(D)),
      extent(extent),
      given_(&given),
      draw_(std::move(draw)),
      outside_(std::move(outside)) {}

template <class T>
Point<T> Set<T>::project(const Point<T>& v) const {
  Point<T> nearest(oracle->project(v.value()), v.rounding_scale() + extent);
  detail::sketch_set(*given_, oracle);
  given_->note([&] { return "project(" + text(v) + ") = " + text(nearest); });
  return nearest;
}

template <class T>
Point<T> Set<T>::minimise_linear(const Point<T>& g) const {
  Point<T> s(oracle->minimise_linear(g.value()), extent);
  detail::sketch_set(*given_, oracle);
  given_->note([&] { return "linear oracle(" + text(g) + ") = " + text(s); });
  return s;
}

template <class T>
Point<T> Set<T>::point(const std::string& name) const {
  return given_->let(name, draw_(name).x);
}

template <class T>
Point<T> detail::l1_subgradient(Given<T>& given, const std::string& name, const Point<T>& x) {
  Point<T> g = given.vector(name + ".slope", x.dimension());
  for (int i = 0; i < x.dimension(); ++i) g.set(i, x[i] == 0 ? max(-1, min(g[i], 1)) : sign(x[i]));
  return g;
}

template <class T>
Point<T> detail::l2_subgradient(const Point<T>& x, const Point<T>& if_zero) {
  if (x.nonzeros() == 0) return if_zero / max(1, norm(if_zero));
  const Point<T> exact = Point<T>::of(x.value());
  return exact / norm(exact);
}

namespace {

using detail::LazyTangent;

template <class T>
Number<T> largest_entry(const Point<T>& x) {
  return {x.value().maxCoeff(), x.rounding_scale()};
}

template <class T>
Set<T> box(Given<T>& given, const Space<T>& space, const std::string& name) {
  const int n = space.n;
  const Point<T> lo = space.length * given.vector(name + ".corner", n);
  const Point<T> widths = space.length * given.usually_ones(name + ".widths", n);
  const Point<T> hi = lo + widths;
  given.describe([&] { return name + ": the box from " + text(lo) + " to " + text(hi); });
  const auto draw = [&given, n, lo, hi, widths](const std::string& point) {
    const Point<T> t = given.fractions(point, n);
    const Point<T> x(lo.value() + widths.value().cwiseProduct(t.value()), hi.rounding_scale());
    return LazyTangent<T>{x, [&given, n, point, t] {
                            Point<T> normal = given.usually_ones(point + ".normal", n);
                            for (int i = 0; i < n; ++i) {
                              normal.set(i, (t[i] == 0 ? -1 : t[i] == 1 ? 1 : 0) * normal[i]);
                            }
                            return normal;
                          }};
  };
  return {
      given,
      given.code().box(lo.value(), hi.value()),
      norm(widths),
      hi.rounding_scale(),
      draw,
      [lo, hi](const Point<T>& x) { return max(largest_entry(lo - x), largest_entry(x - hi)); }};
}

/// A drawn normal of {x ≥ 0} at x.
template <class T>
Point<T> orthant_normal(Given<T>& given, const std::string& name, const Point<T>& x) {
  Point<T> normal = -given.usually_ones(name + ".normal", x.dimension());
  for (int i = 0; i < x.dimension(); ++i) {
    if (x[i] > 0) normal.set(i, 0);
  }
  return normal;
}

template <class T>
Set<T> orthant(Given<T>& given, const Space<T>& space, const std::string& name) {
  given.describe([&] { return name + ": x ≥ 0"; });
  const auto draw = [&given, space](const std::string& point) {
    const Point<T> x =
        space.length * Point<T>::of(given.vector(point, space.n).value().cwiseMax(T(0)));
    return LazyTangent<T>{x, [&given, point, x] { return orthant_normal(given, point, x); }};
  };
  return {given,
          given.code().box(Vector<T>::Zero(space.n), Vector<T>::Constant(space.n, infinity<T>())),
          Number<T>(infinity<T>(), 0),
          0,
          draw,
          [](const Point<T>& x) { return largest_entry(-x); }};
}

template <class T>
Set<T> ball(Given<T>& given, const Space<T>& space, const std::string& name, int p) {
  const Number<T>& radius = space.length;
  given.describe([&] { return name + (p == 1 ? ": ‖x‖₁ ≤ " : ": ‖x‖₂ ≤ ") + text(radius); });
  const auto length_of = [p](const Point<T>& x) { return p == 1 ? l1_norm(x) : norm(x); };
  const auto draw = [&given, space, p, length_of](const std::string& point) {
    const Point<T> direction = given.vector(point, space.n);
    const Number<T> depth = direction.nonzeros() == 0 ? 0 : given.usually_one(point + ".depth");
    const Point<T> x = depth == 0 ? Point<T>::zero(space.n)
                                  : depth * space.length / length_of(direction) * direction;
    return LazyTangent<T>{Point<T>::of(x.value()), [&given, point, x, p, depth] {
                            if (depth != 1) return Point<T>::zero(x.dimension());
                            return p == 1 ? detail::l1_subgradient(given, point, x)
                                          : detail::l2_subgradient(x, x);
                          }};
  };
  const auto& make = p == 1 ? given.code().l1_ball : given.code().l2_ball;
  return {given,      make(radius.value()),
          2 * radius, radius.magnitude(),
          draw,       [radius, length_of](const Point<T>& x) { return length_of(x) - radius; }};
}

template <class T>
Set<T> simplex(Given<T>& given, const Space<T>& space, const std::string& name) {
  const int n = space.n;
  const Number<T>& total = space.length;
  given.describe([&] { return name + ": x ≥ 0, Σxᵢ = " + text(total); });
  const auto draw = [&given, n, total](const std::string& point) {
    Point<T> weights = given.fractions(point, n);
    if (weights.nonzeros() == 0) weights.set(0, 1);
    const Point<T> x = Point<T>::of((total / l1_norm(weights) * weights).value());
    return LazyTangent<T>{x, [&given, point, x] {
                            const Point<T> inward = orthant_normal(given, point, x);
                            return inward +
                                   given.real(point + ".level") * Point<T>::ones(x.dimension());
                          }};
  };
  return {given,
          given.code().simplex(n, total.value()),
          n == 1 ? 0 : total * sqrt(Number<T>(2)),
          total.magnitude(),
          draw,
          [n, total](const Point<T>& x) {
            return max(largest_entry(-x), abs(dot(x, Point<T>::ones(n)) - total));
          }};
}

}  // namespace

template <class T>
Set<T> set_of_kind(Given<T>& given, const Space<T>& space, std::string_view kind,
                   const std::string& name) {
  if (kind == "box") return box(given, space, name);
  if (kind == "orthant") return orthant(given, space, name);
  if (kind == "l1 ball") return ball(given, space, name, 1);
  if (kind == "l2 ball") return ball(given, space, name, 2);
  if (kind == "simplex") return simplex(given, space, name);
  optcheck::detail::Argument{"set_of_kind", "kind"}.reject(
      kind, "be box, orthant, l1 ball, l2 ball or simplex");
}

#define OPTCHECK_INSTANTIATE(T)                                                                  \
  template class Set<T>;                                                                         \
  template Set<T> set_of_kind(Given<T>&, const Space<T>&, std::string_view, const std::string&); \
  template Point<T> detail::l1_subgradient(Given<T>&, const std::string&, const Point<T>&);      \
  template Point<T> detail::l2_subgradient(const Point<T>&, const Point<T>&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
