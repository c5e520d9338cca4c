// How a case takes a sequence from the code under test.

#include <fmt/format.h>

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/text.hpp"
#include "properties/io/no_case.hpp"
#include "properties/routines/methods.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

template <class T>
StepRule<T> Case<T>::step_rule_of(const CallArgument& argument) {
  if (argument.step_rule == nullptr) {
    return [this, &argument](int i, const Vector<T>& /*g*/) {
      const Scalar step = values.number(argument.value, {i});
      // A step such as R/G vanishes at x₀ = x*, where there is nothing left to do.
      if (is_zero(step) && theorem_.depends_on_points(argument.value)) throw RunEnded();
      return step.value();
    };
  }
  std::vector<std::any> numbers;
  for (std::size_t i = 0; i < argument.operands.size(); ++i)
    numbers.push_back(passed(argument.step_rule->parameters[i], argument.operands[i]));
  return (*argument.step_rule)(given_.code(), numbers);
}

template <class T>
std::any Case<T>::passed(const Parameter& parameter, const CallArgument& argument) {
  using Role = Parameter::Role;
  const int id = argument.oracle;
  switch (parameter.role) {
    case Role::gradient: return problem_.functions[id]->as_smooth();
    case Role::subgradients: return problem_.functions[id]->as_subgradients();
    case Role::prox: return problem_.functions[id]->as_proximable();
    case Role::projection: return problem_.sets[id]->oracle;
    case Role::linear_oracle: return Handle<LinearOracle<T>>(problem_.sets[id]->oracle);
    case Role::mirror_map: return problem_.map->oracle;
    case Role::point: return values.point(argument.value).value();
    case Role::step_rule: return step_rule_of(argument);
    case Role::count:
      return static_cast<int>(std::lround(approximate(values.number(argument.value).value())));
    case Role::number:
    case Role::step:
    case Role::curvature: return values.number(argument.value).value();
  }
  no_case_for(parameter.role);
}

/// A gradient's rounding reaches the iterates times the step. Where no parameter is known to be
/// that, the usual step of the space stands for it.
template <class T>
Iterates<T> Case<T>::start_library_method(const Vec& x0) {
  using Role = Parameter::Role;
  const LibraryCall& call = *theorem_.library;
  Size<T> slopes = 0;
  Size<T> step = 0;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    const Role role = call.routine->parameters[i].role;
    arguments_.push_back(passed(call.routine->parameters[i], call.arguments[i]));
    if (role == Role::gradient || role == Role::subgradients)
      slopes += problem_.functions[call.arguments[i].oracle]->sizes.of_gradient(x0);
    if (role == Role::number && step == 0) step = 1 / problem_.space->curvature().magnitude();
    if (role != Role::step && role != Role::curvature) continue;
    const Size<T> constant = magnitude(std::any_cast<const T&>(arguments_.back()));
    step = role == Role::step ? constant : 1 / constant;
  }
  noise_of_step_ += step * slopes;
  return (*call.routine)(given_.code(), arguments_);
}

/// Its theorem is written by `try`: f, and r or a set, are minimised with the steps `step[k]`.
template <class T>
Iterates<T> Case<T>::start_registered_method(const Vec& x0) {
  const Method& method = *theorem_.library->registered;
  const Function<T>& f = *problem_.functions[theorem_.objective[0]];
  const Class& traits = symbol(theorem_.objective[0]).traits;
  const bool is_fraction = theorem_.constraint >= 0 && !problem_.map;
  const int id = theorem_.find("step");

  std::vector<T> steps;
  Size<T> longest = 0;
  for (int i = 0; i < std::max(K_, 1); ++i) {
    const auto& step = values.template remembered<Scalar>(id, i);
    const Node& rule = *symbol(id).rule;
    if (!step.is_finite() || !clearly_less(0, step)) {
      const int radius = theorem_.find("R");
      given_.assume(radius < 0 || !theorem_.depends_on_points(rule) ||
                    clearly_less(0, values.template remembered<Scalar>(radius)));
    }
    if (!step.is_finite() || !(step > 0) || (is_fraction && clearly_less(1, step))) {
      throw Meaningless(
          rule.place, fmt::format("the step is {} at i = {}, but it must be {}", text(step), i,
                                  is_fraction ? "positive and at most 1" : "finite and positive"));
    }
    steps.push_back(step.value());
    longest = std::max(longest, step.magnitude());
  }
  if (!is_fraction) noise_of_step_ += longest * f.sizes.of_gradient(x0);

  if (problem_.map) {
    const Implementation<T>& code = given_.code();
    return traits.is_differentiable
               ? code.mirror_descent(f.as_smooth(), problem_.map->oracle, x0.value(), steps[0])
               : code.mirror_subgradient(f.as_subgradients(), problem_.map->oracle, x0.value(),
                                         steps[0]);
  }
  Setup<T> setup{&given_.code(), x0.value(), [steps](int i) { return steps.at(i); }};
  if (traits.is_differentiable) {
    setup.f = f.as_smooth();
    setup.L = values.number(*traits.L).value();
    setup.mu = values.number(*traits.mu).value();
  } else {
    setup.nonsmooth = f.as_subgradients();
  }
  if (theorem_.objective.size() > 1)
    setup.r = problem_.functions[theorem_.objective[1]]->as_proximable();
  if (is_fraction) setup.set = problem_.sets[theorem_.constraint]->oracle;
  return method.start(setup);
}

/// The method is started after its first term is known, since its steps may depend on that through
/// R. The errors of the steps add up.
template <class T>
Point<T> Case<T>::next_from_library(int index) {
  const LibraryCall& call = *theorem_.library;
  if (index == 0) {
    Vec x0 = call.registered == nullptr ? values.point(*call.start)
                                        : values.template remembered<Vec>(prepared_.start);
    size_of_iterate_ = x0.rounding_scale();
    return x0;
  }
  if (!method_) {
    const Vec& x0 = values.template remembered<Vec>(call.sequence);
    for (const std::optional<Function<T>>& f : problem_.functions)
      noise_of_step_ += f ? f->sizes.length : 0;
    for (const std::optional<Set<T>>& set : problem_.sets) noise_of_step_ += set ? set->extent : 0;
    method_ = call.registered == nullptr ? start_library_method(x0) : start_registered_method(x0);
  }
  try {
    while (method_->current().k < index) method_->advance();
  } catch (const Diverged&) {
    const Vec last = Vec::of(method_->current().x);
    if (call.registered != nullptr || !last.is_finite() || !(last.magnitude() < 1e30)) throw;
    Vec lost = Scalar(T(NAN), 0) * Vec::ones(last.dimension());
    require_finite(lost, last);
    return lost;
  }
  const auto& [k, x] = method_->current();
  size_of_iterate_ += largest_magnitude(x) + noise_of_step_;
  Vec iterate(x, size_of_iterate_);
  given_.note([&, k = k] {
    return fmt::format("{}[{}] = {}", symbol(call.sequence).name, k, text(iterate));
  });
  return iterate;
}

#define OPTCHECK_INSTANTIATE(HERE, T) HERE template Point<T> Case<T>::next_from_library(int);
OPTCHECK_INSTANTIATE(OPTCHECK_FOR_DOUBLE, double)
#ifndef OPTCHECK_DOUBLE_ONLY
OPTCHECK_INSTANTIATE(, Real)
#endif
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
