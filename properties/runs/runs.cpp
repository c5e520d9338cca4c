#include "properties/runs/runs.hpp"

#include "properties/claims/scenery.hpp"

namespace optcheck::properties {

namespace run {

template <class T>
Run<T> iterates(const Given<T>& given, Iterates<T> method, const As<Count<T>>& K, Size<T> noise) {
  given.note_dimension(static_cast<int>(method.current().x.size()));
  Run<T> x;
  x.reserve(K.index() + 1);
  Size<T> size = 0;  // The errors of the steps add up.
  for (const Iterate<T>& iterate : up_to(K.index(), std::move(method))) {
    size += detail::largest_magnitude(iterate.x) + noise;
    x.push_back({iterate.x, size});
    detail::sketch_point(given, "x", x[iterate.k], iterate.k);
    given.note([&] { return "x" + std::to_string(iterate.k) + " = " + text(x[iterate.k]); });
  }
  return x;
}

template <class T>
Run<T> proximal_gradient(const CompositeProblem<T>& p, const As<Number<T>>& alpha,
                         const As<Count<T>>& K) {
  const auto& method = p.f.given().code().proximal_gradient;
  return iterates(p, method(p.f.oracle, p.r.oracle, p.x0.value(), alpha.value()), alpha, K);
}

template <class T>
Run<T> fista(const CompositeProblem<T>& p, const As<Count<T>>& K) {
  const auto& method = p.f.given().code().fista;
  return iterates(p, method(p.f.oracle, p.r.oracle, p.x0.value(), p.L.value()), 1 / p.L, K);
}

template <class T>
Run<T> fista_simple(const CompositeProblem<T>& p, const As<Count<T>>& K) {
  const auto& method = p.f.given().code().fista_simple;
  return iterates(p, method(p.f.oracle, p.r.oracle, p.x0.value(), p.L.value()), 1 / p.L, K);
}

template <class T>
Run<T> fista_strong(const CompositeProblem<T>& p, const As<Count<T>>& K) {
  const auto& method = p.f.given().code().fista_strong;
  return iterates(p, method(p.f.oracle, p.r.oracle, p.x0.value(), p.L.value(), p.mu.value()),
                  1 / p.L, K);
}

template <class T>
Run<T> frank_wolfe(const ConstrainedProblem<T>& p, const As<Count<T>>& K) {
  const Given<T>& given = p.f.given();
  return iterates(given, given.code().frank_wolfe(p.f.oracle, p.C.oracle, p.x0.value()), K,
                  p.C.extent);
}

template <class T>
Run<T> mirror_descent(const ConstrainedProblem<T>& p, const Mirror<T>& map,
                      const As<Number<T>>& gamma, const As<Count<T>>& K) {
  const auto& method = p.f.given().code().mirror_descent;
  return iterates(p, method(p.f.oracle, map.oracle, p.x0.value(), gamma.value()), gamma, K);
}

template <class T>
Run<T> mirror_descent(const NonsmoothProblem<T>& p, const Mirror<T>& map,
                      const As<Number<T>>& gamma, const As<Count<T>>& K) {
  const Given<T>& given = p.f.given();
  return iterates(
      given, given.code().mirror_subgradient(p.oracle, map.oracle, p.x0.value(), gamma.value()), K,
      map.C.extent + (gamma * p.G).magnitude());
}

template <class T>
Run<T> subgradient(const NonsmoothProblem<T>& p, const StepRule<T>& rule, const As<Count<T>>& K) {
  const Given<T>& given = p.f.given();
  const auto set = p.C ? std::optional(p.C->oracle) : std::nullopt;
  return iterates(given, given.code().subgradient_method(p.oracle, p.x0.value(), rule, set), K,
                  p.x_star.rounding_scale() + (p.C ? p.C->extent : 0));
}

template <class T>
Run<T> subgradient(const NonsmoothProblem<T>& p, const Sequence<Number<T>>& steps) {
  const StepRule<T> rule = [&steps](int i, const Vector<T>& /*g*/) { return steps[i].value(); };
  return subgradient(p, rule, steps.size());
}

}  // namespace run

namespace {

template <class T>
class CountedGradient final : public SmoothFunction<T> {
 public:
  CountedGradient(Handle<SmoothFunction<T>> f, int& count)
      : SmoothFunction<T>(f->name(), f->dimension()), f_(std::move(f)), count_(&count) {}

 private:
  T value_at(const Vector<T>& x) const override { return f_->value(x); }

  Vector<T> gradient_at(const Vector<T>& x) const override {
    ++*count_;
    return f_->gradient(x);
  }

  Handle<SmoothFunction<T>> f_;
  int* count_;
};

template <class T>
class CountedProx final : public Proximable<T> {
 public:
  CountedProx(Handle<Proximable<T>> r, int& count)
      : Proximable<T>(r->name(), r->dimension()), r_(std::move(r)), count_(&count) {}

 private:
  T value_at(const Vector<T>& x) const override { return r_->value(x); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    ++*count_;
    return r_->prox(v, alpha);
  }

  Handle<Proximable<T>> r_;
  int* count_;
};

}  // namespace

template <class T>
CompositeProblem<T> counting(CompositeProblem<T> p, Calls& calls) {
  p.f.oracle = CountedGradient<T>(p.f.oracle, calls.gradient);
  p.r.oracle = CountedProx<T>(p.r.oracle, calls.prox);
  return p;
}

#define OPTCHECK_INSTANTIATE(T)                                                             \
  template Run<T> run::iterates(const Given<T>&, Iterates<T>, const Count<T>&, Size<T>);    \
  template Run<T> run::proximal_gradient(const CompositeProblem<T>&, const Number<T>&,      \
                                         const Count<T>&);                                  \
  template Run<T> run::fista(const CompositeProblem<T>&, const Count<T>&);                  \
  template Run<T> run::fista_simple(const CompositeProblem<T>&, const Count<T>&);           \
  template Run<T> run::fista_strong(const CompositeProblem<T>&, const Count<T>&);           \
  template Run<T> run::frank_wolfe(const ConstrainedProblem<T>&, const Count<T>&);          \
  template Run<T> run::mirror_descent(const ConstrainedProblem<T>&, const Mirror<T>&,       \
                                      const Number<T>&, const Count<T>&);                   \
  template Run<T> run::mirror_descent(const NonsmoothProblem<T>&, const Mirror<T>&,         \
                                      const Number<T>&, const Count<T>&);                   \
  template Run<T> run::subgradient(const NonsmoothProblem<T>&, const StepRule<T>&,          \
                                   const Count<T>&);                                        \
  template Run<T> run::subgradient(const NonsmoothProblem<T>&, const Sequence<Number<T>>&); \
  template CompositeProblem<T> counting(CompositeProblem<T>, Calls&);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties
