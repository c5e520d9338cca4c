#include "properties/routines/signature.hpp"

namespace optcheck::properties::detail {

namespace {

using Role = Parameter::Role;

template <class Factory, class T>
auto through_member(Factory Implementation<T>::*member) {
  return [member](const Implementation<T>& code, Arguments arguments) {
    return call_with(code.*member, arguments);
  };
}

Bound spelt(std::string method, std::optional<std::string> step = {}) {
  return {std::move(method), "", std::move(step)};
}

}  // namespace

/// A member of Implementation, with its parameters and how `try` spells it.
#define OPTCHECK_MEMBER(member, spelling, ...)                                    \
  {                                                                               \
    {                                                                             \
#member, {__VA_ARGS__ }, {through_member(&Implementation <double>::member), \
                                through_member(&Implementation <Real>::member) }, \
                                spelling                                          \
    }                                                                             \
  }

const std::vector<Routine>& library_methods() {
  static const std::vector<Routine> all = [] {
    const Parameter f{Role::gradient, "f"};
    const Parameter h{Role::subgradients, "h"};
    const Parameter r{Role::prox, "r"};
    const Parameter psi{Role::mirror_map, "psi"};
    const Parameter x0{Role::point, "x0"};
    const Parameter L{Role::curvature, "L"};
    const Parameter gamma{Role::step, "gamma"};
    const Parameter steps{Role::step_rule, "steps"};
    std::vector<Routine> methods{
        OPTCHECK_MEMBER(proximal_gradient, spelt("prox-gradient"), f, r, x0, {Role::step, "alpha"}),
        OPTCHECK_MEMBER(fista, spelt("fista"), f, r, x0, L),
        OPTCHECK_MEMBER(fista_simple, spelt("fista-simple"), f, r, x0, L),
        OPTCHECK_MEMBER(fista_strong, spelt("fista-strong"), f, r, x0, L, {Role::number, "mu"}),
        OPTCHECK_MEMBER(subgradient_method, std::nullopt, h, x0, steps),
        OPTCHECK_MEMBER(subgradient_method, std::nullopt, h, x0, steps, {Role::projection, "C"}),
        OPTCHECK_MEMBER(frank_wolfe, spelt("frank-wolfe"), f, {Role::linear_oracle, "bounded C"},
                        x0),
        OPTCHECK_MEMBER(mirror_descent, std::nullopt, f, psi, x0, gamma),
        OPTCHECK_MEMBER(mirror_subgradient, std::nullopt, h, psi, x0, gamma)};
    for (Routine& method : methods_found_in_headers()) methods.push_back(std::move(method));
    return methods;
  }();
  return all;
}

const std::vector<StepRoutine>& library_step_rules() {
  const auto number = [](const char* name) { return Parameter{Role::number, name}; };
  static const std::vector<StepRoutine> all{
      OPTCHECK_MEMBER(constant_step, std::nullopt, number("alpha")),
      OPTCHECK_MEMBER(optimal_constant_step, spelt("subgradient"), number("R"), number("G"),
                      {Role::count, "N"}),
      OPTCHECK_MEMBER(constant_length_step, std::nullopt, number("gamma")),
      OPTCHECK_MEMBER(square_summable_step, std::nullopt, number("c"), number("p")),
      OPTCHECK_MEMBER(diminishing_step, spelt("subgradient", "R/(G*sqrt(i+1))"), number("R"),
                      number("G")),
      OPTCHECK_MEMBER(strongly_convex_step, std::nullopt, number("mu"))};
  return all;
}

#undef OPTCHECK_MEMBER

}  // namespace optcheck::properties::detail
