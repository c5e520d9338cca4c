#include "properties/routines/methods.hpp"

#include <fmt/format.h>

#include <deque>
#include <optcheck/methods/frank_wolfe.hpp>

#include "properties/data/instance.hpp"

namespace optcheck::properties::detail {

namespace {

/// Each step is the first of a run, so that the steps may vary.
template <class T>
Iterates<T> start_proximal_gradient(const Setup<T>& on) {
  return {on.x0, [on, r = on.r.value_or(on.code->zero())](int i, const Vector<T>& x) {
            Iterates<T> method = on.code->proximal_gradient(*on.f, r, x, on.step(i));
            method.advance();
            return method.current().x;
          }};
}

// The accelerated methods take their step as the L that they are told.
template <class T>
Iterates<T> start_fista(const Setup<T>& on) {
  return on.code->fista(*on.f, *on.r, on.x0, 1 / on.step(0));
}

template <class T>
Iterates<T> start_fista_simple(const Setup<T>& on) {
  return on.code->fista_simple(*on.f, *on.r, on.x0, 1 / on.step(0));
}

template <class T>
Iterates<T> start_fista_strong(const Setup<T>& on) {
  const T L = 1 / on.step(0);
  return on.code->fista_strong(*on.f, *on.r, on.x0, L, std::min(on.mu, L));
}

template <class T>
Iterates<T> start_subgradient(const Setup<T>& on) {
  const StepRule<T> rule = [step = on.step](int i, const Vector<T>& /*g*/) { return step(i); };
  return on.code->subgradient_method(*on.nonsmooth, on.x0, rule, std::nullopt);
}

template <class T>
Iterates<T> start_frank_wolfe(const Setup<T>& on) {
  return frank_wolfe(*on.f, *on.set, on.x0,
                     [step = on.step](int i) { return std::min(step(i), T(1)); });
}

Method needing_strong_convexity(Method method) {
  method.needs_strong_convexity = true;
  return method;
}

Method with_mirror_map(Method method) {
  method.has_mirror_map = true;
  return method;
}

std::deque<Method>& methods() {
  using enum Problems;
  const MethodTraits accelerated{composite, "1/L", false};
  static std::deque<Method> all{
      {{smooth}, "gradient", {start_proximal_gradient<double>, start_proximal_gradient<Real>}},
      {{composite},
       "prox-gradient",
       {start_proximal_gradient<double>, start_proximal_gradient<Real>}},
      {accelerated, "fista", {start_fista<double>, start_fista<Real>}},
      {accelerated, "fista-simple", {start_fista_simple<double>, start_fista_simple<Real>}},
      needing_strong_convexity(
          {accelerated, "fista-strong", {start_fista_strong<double>, start_fista_strong<Real>}}),
      {{lipschitz, "R/(G*sqrt(k))"},
       "subgradient",
       {start_subgradient<double>, start_subgradient<Real>}},
      {{constrained, "2/(i+2)"},
       "frank-wolfe",
       {start_frank_wolfe<double>, start_frank_wolfe<Real>}},
      with_mirror_map({{constrained, "1/L", false}, "mirror"})};
  return all;
}

}  // namespace

bool register_method(Method method) {
  methods().push_back(std::move(method));
  return true;
}

const Method* find_method(std::string_view name) {
  const Method* found = nullptr;
  for (const Method& method : methods()) {
    if (method.name != name) continue;
    if (found != nullptr) throw InputError(fmt::format("duplicate method '{}'", name));
    found = &method;
  }
  // A course's own method may have taken the name.
  return found == nullptr && name == "ista" ? find_method("prox-gradient") : found;
}

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const Method& method : methods()) names.push_back(method.name);
  if (std::count(names.begin(), names.end(), "ista") == 0) names.emplace_back("ista");
  return names;
}

}  // namespace optcheck::properties::detail
