// How a case takes a sequence from the code under test.

#include <fmt/format.h>

#include "properties/arithmetic/text.hpp"
#include "properties/bounds/methods.hpp"
#include "properties/sampling/case.hpp"

namespace optcheck::properties::detail::thm {

template <class T>
StepRule<T> Case<T>::library_step_rule(const std::vector<T>& numbers) {
  const LibraryCall& call = *theorem_.library;
  const Implementation<T>& code = given_.code();
  if (call.steps)
    return [this](int i, const Vector<T>& /*g*/) {
      return values.number(*theorem_.library->steps, {i}).value();
    };
  if (call.step_rule == "constant_step") return code.constant_step(numbers[0]);
  if (call.step_rule == "constant_length_step") return code.constant_length_step(numbers[0]);
  if (call.step_rule == "strongly_convex_step") return code.strongly_convex_step(numbers[0]);
  if (call.step_rule == "diminishing_step") return code.diminishing_step(numbers[0], numbers[1]);
  if (call.step_rule == "square_summable_step")
    return code.square_summable_step(numbers[0], numbers[1]);
  return code.optimal_constant_step(numbers[0], numbers[1],
                                    static_cast<int>(std::lround(approximate(numbers[2]))));
}

template <class T>
Iterates<T> Case<T>::start_library_method(const Vec& x0) {
  const LibraryCall& call = *theorem_.library;
  const Implementation<T>& code = given_.code();
  std::vector<T> numbers;
  for (const Node& number : call.numbers) numbers.push_back(values.number(number).value());
  const Function<T>& f = *problem_.functions[call.oracles[0]];
  const int second = call.oracles.back();
  const Vector<T>& x = x0.value();

  if (call.method == "subgradient_method") {
    const auto set =
        problem_.sets[second] ? std::optional(problem_.sets[second]->oracle) : std::nullopt;
    return code.subgradient_method(f.as_subgradients(), x, library_step_rule(numbers), set);
  }
  if (call.method == "frank_wolfe")
    return code.frank_wolfe(f.as_smooth(), problem_.sets[second]->oracle, x);

  const Size<T> constant = magnitude(numbers[0]);
  noise_of_step_ +=
      (call.method.starts_with("fista") ? 1 / constant : constant) * f.sizes.of_gradient(x0);
  if (call.method == "mirror_descent")
    return code.mirror_descent(f.as_smooth(), problem_.map->oracle, x, numbers[0]);
  if (call.method == "mirror_subgradient")
    return code.mirror_subgradient(f.as_subgradients(), problem_.map->oracle, x, numbers[0]);
  const Handle<Proximable<T>> r = problem_.functions[second]->as_proximable();
  if (call.method == "fista_strong")
    return code.fista_strong(f.as_smooth(), r, x, numbers[0], numbers[1]);
  const auto& method = call.method == "fista"          ? code.fista
                       : call.method == "fista_simple" ? code.fista_simple
                                                       : code.proximal_gradient;
  return method(f.as_smooth(), r, x, numbers[0]);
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
    Vec x0 = call.registered == nullptr ? values.point(call.start)
                                        : values.template remembered<Vec>(prepared_.start);
    size_of_iterate_ = x0.size();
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
    if (call.registered != nullptr || !(last.magnitude() < 1e30)) throw;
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

#define OPTCHECK_INSTANTIATE(T) template Point<T> Case<T>::next_from_library(int);
OPTCHECK_INSTANTIATE(double)
OPTCHECK_INSTANTIATE(Real)
#undef OPTCHECK_INSTANTIATE

}  // namespace optcheck::properties::detail::thm
