#include "properties/functions/operators.hpp"

namespace optcheck::properties {

namespace {

std::vector<detail::RegisteredOperator>& registered_operators() {
  static std::vector<detail::RegisteredOperator> operators;
  return operators;
}

/// x ↦ a·(r(x + shift) + ⟨tilt, x⟩).
template <class T>
class Transformed final : public Proximable<T> {
 public:
  Transformed(Handle<Proximable<T>> r, T a, Vector<T> shift, Vector<T> tilt)
      : Proximable<T>(r->name(), shift.size()),
        r_(std::move(r)),
        a_(std::move(a)),
        shift_(std::move(shift)),
        tilt_(std::move(tilt)) {}

 private:
  T value_at(const Vector<T>& x) const override {
    return a_ * (r_->value(x + shift_) + optcheck::detail::dot(tilt_, x));
  }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    const T step = alpha * a_;
    return r_->prox(v + shift_ - step * tilt_, step) - shift_;
  }

  Handle<Proximable<T>> r_;
  T a_;
  Vector<T> shift_;
  Vector<T> tilt_;
};

/// Its subgradients come from its prox: (v − P_α(v))/α ∈ ∂r(P_α(v)). The laws then hold them
/// against its values, so a prox that belongs to another function is still found out.
template <class T>
Regulariser<T> from_prox(Given<T>& given, const Space<T>& space, const Handle<Proximable<T>>& r,
                         const Point<T>& shift, const Point<T>& tilt, const TermSizes<T>& sizes) {
  const auto multiples = [r, shift, tilt](const T& a) {
    return Transformed<T>(r, a, shift.value(), tilt.value());
  };
  return {given, multiples, sizes, [&given, space, own = multiples(T(1))](const std::string& name) {
            const Point<T> v = space.length * given.vector(name, space.n);
            const Number<T> alpha = 1 / space.curvature();
            const Point<T> x(own.prox(v.value(), alpha.value()),
                             v.rounding_scale() + space.length.rounding_scale());
            return detail::LazyTangent<T>{x, [g = (v - x) / alpha] { return g; }};
          }};
}

}  // namespace

template <class T>
SplitProblem<T> split_problem(Given<T>& given) {
  const Space<T> space = any_space(given);
  given.describe(
      [] { return "f is the first r below, and g(x) = r(x − x* + y) + ⟨t, x⟩ for the second"; });
  const Regulariser<T> f = any_regulariser(given, space, "f");
  const Tangent<T> optimum = f.tangent("x*");
  const Regulariser<T> second = any_regulariser(given, space, "g");
  const Tangent<T> meeting = second.tangent("y");
  const Point<T> shift = meeting.x - optimum.x;
  const Point<T> tilt = given.let("t", -optimum.g - meeting.g);
  const TermSizes<T> sizes =
      second.sizes + TermSizes<T>{0, tilt.rounding_scale(), 0, shift.rounding_scale()};
  return {space, f, from_prox(given, space, second.oracle, shift, tilt, sizes), optimum.x,
          optimum.g};
}

bool detail::register_operator(const RegisteredOperator& entry) {
  registered_operators().push_back(entry);
  return true;
}

std::span<const std::string_view> detail::regulariser_kinds() {
  static const std::vector<std::string_view> all = [] {
    std::vector<std::string_view> kinds{"zero", "l1",          "squared l2", "orthant", "box",
                                        "l2",   "elastic net", "l2 ball",    "l1 ball", "simplex",
                                        "max",  "group l2",    "nuclear",    "blocks"};
    const auto own = std::ssize(kinds);
    for (const RegisteredOperator& entry : registered_operators()) {
      if (std::count(kinds.begin(), kinds.end(), entry.name) > 0) {
        throw InputError("duplicate operator '" + std::string(entry.name) + "'");
      }
      kinds.push_back(entry.name);
    }
    std::sort(kinds.begin() + own, kinds.end());  // Seeds must not depend on the order of linking.
    return kinds;
  }();
  return all;
}

template <class T>
std::optional<Regulariser<T>> detail::registered_regulariser(Given<T>& given, const Space<T>& space,
                                                             std::string_view kind,
                                                             const std::string& name) {
  for (const RegisteredOperator& entry : registered_operators()) {
    if (entry.name != kind) continue;
    const Number<T> lambda = given.scale(name + ".lambda", -10, 6) * space.slope;
    given.describe([&] {
      return "r is '" + std::string(kind) + "', with lambda = " + text(lambda) +
             " and length = " + text(space.length);
    });
    const auto make = std::get<RegisteredOperator::Factory<T>>(entry.factories);
    const Size<T> slope = lambda.magnitude() * space.n;
    const Size<T> length = space.length.magnitude();
    const Point<T> none = Point<T>::zero(space.n);
    return from_prox(given, space, make(space.n, lambda.value(), space.length.value()), none, none,
                     {0, slope, slope / length, length});
  }
  return std::nullopt;
}

#define OPTCHECK_INSTANTIATE(T)                                          \
  template SplitProblem<T> split_problem(Given<T>&);                     \
  template std::optional<Regulariser<T>> detail::registered_regulariser( \
      Given<T>&, const Space<T>&, std::string_view, const std::string&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
