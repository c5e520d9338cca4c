#pragma once

#include <any>
#include <span>

#include "properties/claims/claim.hpp"
#include "properties/claims/implementation.hpp"

// The C++ that a theorem file can call, as in `library x = fista(f, r, x0, L)`.

namespace optcheck::properties::detail {

struct Parameter {
  enum class Role {
    gradient,
    subgradients,
    prox,
    projection,
    linear_oracle,
    mirror_map,
    point,  ///< The first of these is the start.
    step_rule,
    count,
    number,
    // Numbers that tell how much of a gradient's rounding reaches the iterates.
    step,
    curvature,
  };

  Role role;
  std::string name;  ///< For messages.
};

/// An oracle is held as a Handle, and a count as an int.
using Arguments = std::span<const std::any>;

/// A function in both scalar types, which is given the code under test and its arguments.
template <template <class> class Result>
struct Callable {
  template <class T>
  using In = std::function<Result<T>(const Implementation<T>&, Arguments)>;

  std::string name;
  std::vector<Parameter> parameters;
  std::tuple<In<double>, In<Real>> functions;
  /// The method and the step by which `try` knows it, if it does.
  std::optional<Bound> spelling{};

  template <class T>
  Result<T> operator()(const Implementation<T>& code, Arguments arguments) const {
    return std::get<In<T>>(functions)(code, arguments);
  }
};

struct Routine : Callable<Iterates> {};
struct StepRoutine : Callable<StepRule> {};

/// The methods and the step rules of the solver library.
const std::vector<Routine>& library_methods();
const std::vector<StepRoutine>& library_step_rules();

/// Those whose header in lib/optcheck/methods has no member of Implementation. The build writes it.
std::vector<Routine> methods_found_in_headers();

}  // namespace optcheck::properties::detail
