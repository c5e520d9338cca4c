#include "properties/drawing/lines.hpp"

#include "properties/arithmetic/text.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr const char* lines_field = "lines";

bool suits_lines(const Theorem& theorem) {
  int operators = 0;
  for (const Symbol& symbol : theorem.symbols) {
    const Class& traits = symbol.traits;
    if (symbol.kind == Symbol::Kind::mirror || symbol.kind == Symbol::Kind::matrix || traits.D ||
        traits.G || !symbol.terms.empty() || symbol.origin != Symbol::Origin::free)
      return false;
    if (symbol.kind == Symbol::Kind::function &&
        (!traits.is_convex ||
         (!traits.is_differentiable && (traits.mu || traits.needs_subgradients))))
      return false;
    operators += symbol.kind == Symbol::Kind::set || traits.needs_prox ? 1 : 0;
  }
  return operators > 1 && !theorem.library;
}

template <class T>
class LineThroughZero final : public ConvexSet<T> {
 public:
  explicit LineThroughZero(const T& slope) : ConvexSet<T>("a line", 2), normal_(2) {
    normal_ << -slope, 1;
    normal_ /= optcheck::detail::euclidean_norm(normal_);
  }

  T diameter() const override { return infinity<T>(); }
  const Vector<T>& normal() const { return normal_; }
  T height_of(const Vector<T>& x) const { return optcheck::detail::dot(normal_, x); }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override { return v - height_of(v) * normal_; }
  Vector<T> minimiser_of(const Vector<T>& /*g*/) const override {
    throw std::domain_error("a line has no linear oracle");
  }
  bool is_within(const Vector<T>& x, const T& slack) const override {
    using std::abs;
    return abs(height_of(x)) <= slack;
  }

  Vector<T> normal_;
};

/// Its simplest point is away from 0, so that a search has something to start from.
template <class T>
typename Set<T>::Draw points_of(Given<T>& given, const Space<T>& space, const Number<T>& slope) {
  return [&given, length = space.length, slope](const std::string& name) -> LazyTangent<T> {
    const Number<T> along = length * (1 + given.real(name));
    return {Point<T>::from({along, along * slope}), [slope] {
              return Point<T>::from({-slope, 1});
            }};
  };
}

template <class T>
Set<T> set_of_line(Given<T>& given, const Space<T>& space, const Number<T>& slope) {
  return {given,
          LineThroughZero<T>(slope.value()),
          Number<T>::of(infinity<T>()),
          space.length.magnitude(),
          points_of(given, space, slope),
          [slope](const Point<T>& x) { return abs(x[1] - slope * x[0]); }};
}

template <class T>
Function<T> indicator_of_line(Given<T>& given, const Space<T>& space, const Number<T>& slope) {
  const LineThroughZero<T> line(slope.value());
  const T slack = space.length.value();
  return {.value =
              [=](const Vector<T>& x) {
                using std::abs;
                const T noise = 8 * T(roundoff<T>()) * (slack + abs(x[0]) + abs(x[1]));
                return abs(line.height_of(x)) <= noise ? T(0) : infinity<T>();
              },
          .prox = [=](const Vector<T>& v, const T& /*alpha*/) { return line.project(v); },
          .draw = points_of(given, space, slope),
          .sizes = {0, 0, 0, space.length.magnitude()}};
}

/// (L/2)·distance².
template <class T>
Function<T> valley_along_line(const Space<T>& space, const Number<T>& slope, const T& L) {
  const LineThroughZero<T> line(slope.value());
  return {.value = [=](const Vector<T>& x) -> T {
            return L / 2 * line.height_of(x) * line.height_of(x);
          },
          .slope = [=](const Vector<T>& x) -> Vector<T> {
            return T(L * line.height_of(x)) * line.normal();
          },
          .prox = [=](const Vector<T>& v, const T& alpha) -> Vector<T> {
            return v - T(alpha * L / (1 + alpha * L) * line.height_of(v)) * line.normal();
          },
          .sizes = {0, 0, magnitude(L), space.length.magnitude()}};
}

}  // namespace

template <class T>
bool draw_lines(Given<T>& given, Constants<T>& constants, Drawer<T>& drawer, Problem<T>& problem) {
  const Theorem& theorem = constants.theorem;
  if (!suits_lines(theorem)) return false;
  static const std::array families{
      Family{{{{lines_field, {1}}, {"n", {2}}}}, {{{"lines.angle", {0.25}}}}},
      Family{{{{lines_field, {1}}, {"n", {2}}}}, {{{"lines.angle", {0.03125}}}}}};
  given.suggest(families);
  if (!given.has(lines_field)) return false;
  given.integer(lines_field, 1, 1);
  const Space<T>& space = problem.space.emplace(any_space(given));
  given.assume(space.n == 2);
  const Number<T> angle = given.open_scale("lines.angle", -8, 1);
  const Point<T> origin = Point<T>::zero(2);
  if (!theorem.objective.empty()) problem.x_star = given.let("x*", origin);
  // With a step this long, the prox of a valley is nearly the projection on its line.
  problem.usual_step = 1 / (space.curvature() * square(angle));
  problem.displacement = Point<T>::from({space.length, 0});

  int count = 0;
  for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
    const Symbol& symbol = theorem.symbols[id];
    if (symbol.kind != Symbol::Kind::set && symbol.kind != Symbol::Kind::function) continue;
    const Number<T> slope = count++ * angle;
    const auto line = [&] { return "the line through 0 and " + text(Point<T>::from({1, slope})); };
    if (symbol.kind == Symbol::Kind::set) {
      given.describe([&] { return symbol.name + " = " + line(); });
      problem.sets[id] = set_of_line(given, space, slope);
    } else if (!symbol.traits.is_differentiable) {
      given.describe([&] { return symbol.name + " = the indicator of " + line(); });
      problem.functions[id] = indicator_of_line(given, space, slope);
    } else {
      const Number<T> L = drawer.curvature_of(id);
      const Number<T> mu = drawer.convexity_of(id, L) * L;
      given.assume(mu <= L);
      constants.settle(symbol.traits.mu, id, mu);
      given.describe([&] {
        return symbol.name + "(x) = (" + text(L - mu) + "·d² + " + text(mu) +
               "·‖x‖²)/2, where d is the distance from " + line();
      });
      problem.functions[id] =
          valley_along_line(space, slope, (L - mu).value()).placed({origin, origin}, mu, 0);
    }
  }
  return true;
}

template bool draw_lines(Given<double>&, Constants<double>&, Drawer<double>&, Problem<double>&);
template bool draw_lines(Given<Real>&, Constants<Real>&, Drawer<Real>&, Problem<Real>&);

}  // namespace optcheck::properties::detail::thm
