#pragma once

#include "properties/claims/implementation.hpp"

// Use, at the top level:
//
//   OPTCHECK_METHOD("descent", {.problems = Problems::smooth}) {
//     return {on.x0, [on](int i, const Vector<T>& x) -> Vector<T> {
//               return x - on.step(i) * on.gradient(x);
//             }};
//   }

// The methods that `try`, `worst-case` and `prove` know by name.

namespace optcheck::properties {

/// What a method is run on.
enum class Problems {
  smooth,       ///< An L-smooth, μ-strongly convex f.
  composite,    ///< The same, plus a closed convex r that is known by its prox.
  lipschitz,    ///< A G-Lipschitz convex function, known by its subgradients.
  constrained,  ///< A smooth f over a set of diameter D that is known by its linear oracle.
};

/// All that a method is told. Only the oracles of its class of problems are there.
template <class T>
struct Setup {
  const Implementation<T>* code;
  Vector<T> x0;
  std::function<T(int i)> step;  ///< For i from 0 to k − 1.
  T L = 0;
  T mu = 0;
  std::optional<Handle<SmoothFunction<T>>> f{};
  std::optional<Handle<Proximable<T>>> r{};
  std::optional<Handle<SubgradientOracle<T>>> nonsmooth{};
  std::optional<Handle<LinearOracle<T>>> set{};

  Vector<T> gradient(const Vector<T>& x) const { return ask(f, "gradient").gradient(x); }
  Vector<T> prox(const Vector<T>& v, const T& alpha) const { return ask(r, "prox").prox(v, alpha); }
  Vector<T> subgradient(const Vector<T>& x) const {
    return ask(nonsmooth, "subgradient").subgradient(x);
  }
  Vector<T> minimise_linear(const Vector<T>& g) const {
    return ask(set, "linear oracle").minimise_linear(g);
  }

 private:
  template <class Oracle>
  static const Oracle& ask(const std::optional<Handle<Oracle>>& oracle, const std::string& name) {
    if (!oracle) throw std::logic_error("the method's class of problems has no " + name);
    return **oracle;
  }
};

struct MethodTraits {
  Problems problems = Problems::composite;
  std::string step = "1/L";  ///< In place of --step.
  bool takes_varying_steps = true;
};

namespace detail {

struct Method : MethodTraits {
  template <class T>
  using Start = Iterates<T> (*)(const Setup<T>&);

  std::string name;
  std::tuple<Start<double>, Start<Real>> starts{};

  /// It steps through a mirror map, which no Setup has, so it has no `starts`. With G in its step
  /// it runs on Lipschitz functions.
  bool has_mirror_map = false;
  /// It is defined only for 0 < μ ≤ 1/step, and its rate is a multiple of gap0 + μR²/2.
  bool needs_strong_convexity = false;

  template <class T>
  Iterates<T> start(const Setup<T>& setup) const {
    return std::get<Start<T>>(starts)(setup);
  }

  /// Its steps are shares of the way to a point of the set.
  bool steps_are_fractions() const { return problems == Problems::constrained && !has_mirror_map; }

  /// avg_gap is taken at the mean of k iterates, from this one on.
  int first_in_mean() const { return problems == Problems::lipschitz ? 0 : 1; }
};

bool register_method(Method method);

/// Null if there is none.
const Method* find_method(std::string_view name);

std::vector<std::string> method_names();

}  // namespace detail

}  // namespace optcheck::properties

/// OPTCHECK_METHOD("name", {.problems = …, .step = …}) { return Iterates<T>(on.x0, …); }
///
/// The body sees the scalar type `T` and the Setup `on`, which an update should capture by value.
#define OPTCHECK_METHOD(name, ...) OPTCHECK_DETAIL_METHOD(__COUNTER__, name, __VA_ARGS__)
#define OPTCHECK_DETAIL_METHOD(id, name, ...) OPTCHECK_DETAIL_NUMBERED_METHOD(id, name, __VA_ARGS__)
#define OPTCHECK_DETAIL_NUMBERED_METHOD(id, name, ...)                                          \
  namespace {                                                                                   \
  template <class T>                                                                            \
  struct Method##id {                                                                           \
    static ::optcheck::Iterates<T> start(const ::optcheck::properties::Setup<T>& on);           \
  };                                                                                            \
  [[maybe_unused]] const bool registered##id = ::optcheck::properties::detail::register_method( \
      {__VA_ARGS__,                                                                             \
       name,                                                                                    \
       {Method##id<double>::start, Method##id<::optcheck::properties::Real>::start}});          \
  }                                                                                             \
  template <class T>                                                                            \
  ::optcheck::Iterates<T> Method##id<T>::start(const ::optcheck::properties::Setup<T>& on)
