#include "tests/mutants/mutants.hpp"

namespace optcheck::tests {

namespace {

/// What a proximal method has to work with at iteration k.
template <class T>
struct State {
  Handle<SmoothFunction<T>> f;
  Handle<Proximable<T>> r;
  Number<T> alpha;
  Point<T> x;
  Point<T> previous;
  int k = 0;

  Point<T> gradient(const Point<T>& at) const { return point(f->gradient(at.value())); }
  Point<T> prox(const Point<T>& v, const Number<T>& step) const {
    return point(r->prox(v.value(), step.value()));
  }
  Point<T> step_from(const Point<T>& y) const { return prox(y - alpha * gradient(y), alpha); }
  Point<T> ahead(const Number<T>& beta) const { return x + beta * (x - previous); }

  /// t_j of FISTA.
  static Number<T> t(int j) {
    Number<T> value = 1;
    for (; j > 0; --j) value = (1 + sqrt(1 + 4 * square(value))) / 2;
    return value;
  }

  Number<T> beta() const { return (t(k - 1) - 1) / t(k); }
};

template <class T>
Iterates<T> driven_by(std::function<Point<T>(const State<T>&)> next, State<T> state) {
  return {state.x.value(), [next = std::move(next), state](int k, const Vector<T>& x) mutable {
            state.k = k;
            state.previous = std::exchange(state.x, point(x));
            return Vector<T>(next(state).value());
          }};
}

template <class T>
Mutants<T> proximal_mutants() {
  using Code = Implementation<T>;
  using S = const State<T>&;
  using Next = std::function<Point<T>(S)>;
  const auto plain = [](const Next& next) {
    return [=](Code& code) {
      code.proximal_gradient = [=](auto& f, auto& r, auto& x0, auto& alpha) {
        return driven_by<T>(next, {f, r, number(alpha), point(x0), point(x0)});
      };
    };
  };
  const auto accelerated = [](auto Code::*method, const Next& next) {
    return [=](Code& code) {
      code.*method = [=](auto& f, auto& r, auto& x0, auto& L) {
        return driven_by<T>(next, {f, r, 1 / number(L), point(x0), point(x0)});
      };
    };
  };
  return {
      {"ISTA: the prox takes step 1", "pg.sublinear",
       plain([](S s) { return s.prox(s.x - s.alpha * s.gradient(s.x), 1); })},
      {"ISTA: it ascends", "pg.monotone",
       plain([](S s) { return s.prox(s.x + s.alpha * s.gradient(s.x), s.alpha); })},
      {"ISTA: a stale gradient", "pg.distance-step",
       plain([](S s) { return s.prox(s.x - s.alpha * s.gradient(s.previous), s.alpha); })},
      {"ISTA: the prox comes first", "pg.mapping-zero",
       plain([](S s) { return s.prox(s.x, s.alpha) - s.alpha * s.gradient(s.x); })},
      {"ISTA: half the step", "pg.distance-step",
       plain([](S s) { return s.prox(s.x - s.alpha / 2 * s.gradient(s.x), s.alpha / 2); })},
      {"ISTA: two iterations for one", "fista.same-cost",
       plain([](S s) { return s.step_from(s.step_from(s.x)); })},
      {"FISTA: an update in place aliases the previous iterate", "fista.rate",
       accelerated(&Code::fista, [](S s) { return s.step_from(s.x); })},
      {"FISTA: the momentum is one index early", "fista.rate",
       accelerated(&Code::fista,
                   [](S s) { return s.step_from(s.ahead((s.t(s.k) - 1) / s.t(s.k + 1))); })},
      {"FISTA: t is not squared in its recurrence", "fista.rate",
       accelerated(&Code::fista,
                   [](S s) {
                     Number<T> t = 1;
                     Number<T> beta = 0;
                     for (int j = 0; j < s.k; ++j) {
                       const Number<T> before = std::exchange(t, (1 + sqrt(1 + 4 * t)) / 2);
                       beta = (before - 1) / t;
                     }
                     return s.step_from(s.ahead(beta));
                   })},
      {"FISTA: the gradient is taken at x, not y", "fista.rate",
       accelerated(
           &Code::fista,
           [](S s) { return s.prox(s.ahead(s.beta()) - s.alpha * s.gradient(s.x), s.alpha); })},
      {"FISTA: the momentum has the wrong sign", "fista.rate",
       accelerated(&Code::fista, [](S s) { return s.step_from(s.ahead(-s.beta())); })},
      {"FISTA: the momentum stops growing at k = 8", "fista.rate",
       accelerated(
           &Code::fista,
           [](S s) { return s.step_from(s.ahead(s.k < 8 ? s.beta() : (s.t(7) - 1) / s.t(8))); })},
      {"simple FISTA: k/(k + 3) for (k - 1)/(k + 2)", "fista.simple-momentum",
       accelerated(&Code::fista_simple,
                   [](S s) { return s.step_from(s.ahead(Number<T>(s.k) / (s.k + 3))); })},
      {"strong FISTA: the square root is missing", "fista.linear",
       [](Code& code) {
         code.fista_strong = [](auto& f, auto& r, auto& x0, auto& L, auto& mu) {
           return library<T>().fista_strong(f, r, x0, L, mu * mu / L);
         };
       }},
  };
}

template <class T>
Mutants<T> other_method_mutants() {
  using Code = Implementation<T>;
  const auto frank_wolfe = [](std::function<Point<T>(int, const Point<T>&, const Point<T>&)> next) {
    return [=](Code& code) {
      code.frank_wolfe = [=](auto& f, auto& set, auto& x0) {
        return Iterates<T>(x0, [=](int k, const Vector<T>& x) -> Vector<T> {
          return next(k, point(x), point(set->minimise_linear(f->gradient(x)))).value();
        });
      };
    };
  };
  const auto late = [](const StepRule<T>& rule) {
    return StepRule<T>([=](int i, const Vector<T>& g) { return rule(i + 1, g); });
  };
  return {
      {"Frank-Wolfe: k counts from 1", "fw.rate",
       frank_wolfe([](int k, auto& x, auto& s) { return between(x, s, Number<T>(2) / (k + 3)); })},
      {"Frank-Wolfe: the step is 1/(k + 1)", "fw.recurrence",
       frank_wolfe([](int k, auto& x, auto& s) { return between(x, s, Number<T>(1) / (k + 1)); })},
      {"Frank-Wolfe: x is not subtracted", "fw.oracle",
       frank_wolfe([](int k, auto& x, auto& s) { return x + Number<T>(2) / (k + 2) * s; })},
      {"subgradient: the projection is skipped", "subgradient.projected",
       [](Code& code) {
         code.subgradient_method = [](auto& f, auto& x0, auto& rule, auto&) {
           return library<T>().subgradient_method(f, x0, rule, {});
         };
       }},
      {"subgradient: the direction is normalised", "subgradient.one-step",
       [](Code& code) {
         code.subgradient_method = [](auto& f, auto& x0, auto& rule, auto& set) {
           const auto step = [=](int i, const Vector<T>& g) {
             return T(rule(i, g) / norm(point(g)).value());
           };
           return library<T>().subgradient_method(f, x0, step, set);
         };
       }},
      {"diminishing steps: i counts from 1", "subgradient.diminishing",
       [=](Code& code) {
         code.diminishing_step = [=](auto& R, auto& G) {
           return late(library<T>().diminishing_step(R, G));
         };
       }},
      {"strongly convex steps: the 2 is missing", "subgradient.strongly-convex",
       [](Code& code) {
         code.strongly_convex_step = [](auto& mu) {
           return library<T>().strongly_convex_step(2 * mu);
         };
       }},
      {"optimal step: k for its square root", "subgradient.average",
       [](Code& code) {
         code.optimal_constant_step = [](auto& R, auto& G, int k) {
           return library<T>().optimal_constant_step(R, G, k * k);
         };
       }},
      {"constant length: the wrong norm", "subgradient.constant-length",
       [](Code& code) {
         code.constant_length_step = [](auto& gamma) {
           return
               [=](int /*i*/, const Vector<T>& g) { return T(gamma / l1_norm(point(g)).value()); };
         };
       }},
      {"mirror descent: the gradient of x0 is reused", "mirror.rate",
       [](Code& code) {
         code.mirror_descent = [](auto& f, auto& map, auto& x0, auto& gamma) {
           return Iterates<T>(x0, [=](int /*k*/, const Vector<T>& x) {
             return map->step(x, f->gradient(x0), gamma);
           });
         };
       }},
      {"Euclidean mirror step: the projection is skipped", "mirror.euclidean",
       [](Code& code) {
         code.euclidean_map = [](auto&) { return library<T>().euclidean_map({}); };
       }},
  };
}

}  // namespace

template <class T>
Mutants<T> method_mutants() {
  Mutants<T> all = proximal_mutants<T>();
  for (Mutant<T>& mutant : other_method_mutants<T>()) all.push_back(std::move(mutant));
  return all;
}

template Mutants<double> method_mutants();
template Mutants<properties::Real> method_mutants();

}  // namespace optcheck::tests
