#pragma once

#include "properties/routines/routine.hpp"

// From the signature of a C++ function to the roles of its parameters, and to a call of it.

namespace optcheck::properties::detail {

template <class X, class Oracle>
inline constexpr bool takes_oracle = std::is_same_v<X, Oracle> || std::is_same_v<X, Handle<Oracle>>;

template <class T, class X>
constexpr Parameter::Role role_of() {
  using Role = Parameter::Role;
  if constexpr (takes_oracle<X, SmoothFunction<T>>)
    return Role::gradient;
  else if constexpr (takes_oracle<X, SubgradientOracle<T>>)
    return Role::subgradients;
  else if constexpr (takes_oracle<X, Proximable<T>>)
    return Role::prox;
  else if constexpr (takes_oracle<X, ConvexSet<T>>)
    return Role::projection;
  else if constexpr (takes_oracle<X, LinearOracle<T>>)
    return Role::linear_oracle;
  else if constexpr (takes_oracle<X, MirrorMap<T>>)
    return Role::mirror_map;
  else if constexpr (std::is_same_v<X, Vector<T>>)
    return Role::point;
  else if constexpr (std::is_same_v<X, StepRule<T>>)
    return Role::step_rule;
  else if constexpr (std::is_same_v<X, int>)
    return Role::count;
  else {
    static_assert(std::is_same_v<X, T>,
                  "a parameter of a method must be one of the library's interfaces or a Handle of "
                  "one, a Vector, a StepRule, a scalar or an int");
    return Role::number;
  }
}

template <class X>
inline constexpr bool is_optional = false;
template <class X>
inline constexpr bool is_optional<std::optional<X>> = true;

/// The i-th argument, as a parameter of type X takes it.
template <class X>
decltype(auto) argument(Arguments arguments, std::size_t i) {
  if constexpr (std::is_abstract_v<X>) {
    return *std::any_cast<const Handle<X>&>(arguments[i]);
  } else if constexpr (is_optional<X>) {
    return i < arguments.size() ? X(argument<typename X::value_type>(arguments, i)) : X();
  } else {
    return std::any_cast<const X&>(arguments[i]);
  }
}

template <class Result, class... Xs>
Result call_with(const std::function<Result(Xs...)>& function, Arguments arguments) {
  return [&]<std::size_t... i>(std::index_sequence<i...>) {
    return function(argument<std::remove_cvref_t<Xs>>(arguments, i)...);
  }
  (std::index_sequence_for<Xs...>());
}

template <class T, class Result, class... Xs>
std::vector<Parameter> parameters_of(const std::function<Result(Xs...)>& /*function*/) {
  // By Parameter::Role.
  static constexpr std::array names{"f",   "h",     "r",     "C", "bounded C",
                                    "psi", "point", "steps", "N", "number"};
  std::vector<Parameter> parameters;
  for (const Parameter::Role role : {role_of<T, std::remove_cvref_t<Xs>>()...})
    parameters.push_back({role, names.at(static_cast<std::size_t>(role))});
  return parameters;
}

template <class Method>
inline constexpr bool returns_iterates =
    requires(typename decltype(std::function(std::declval<Method>()))::result_type run) {
  run.advance();
};

/// A method that returns only its last iterate is run anew for each k.
template <class T, class Function>
Iterates<T> by_running_again(const Function& solver, Arguments arguments) {
  const auto is_point = [](const std::any& argument) {
    return argument.type() == typeid(Vector<T>);
  };
  std::vector<std::any> all(arguments.begin(), arguments.end());
  all.emplace_back();
  return {std::any_cast<Vector<T>>(*std::find_if(all.begin(), all.end(), is_point)),
          [solver, all](int k, const Vector<T>& /*x*/) mutable -> Vector<T> {
            all.back() = k + 1;
            return call_with(solver, all);
          }};
}

template <class T, class Method>
Routine::In<T> called_directly(const Method& method) {
  return
      [function = std::function(method)](const Implementation<T>& /*code*/, Arguments arguments) {
        if constexpr (returns_iterates<Method>) {
          return call_with(function, arguments);
        } else {
          return by_running_again<T>(function, arguments);
        }
      };
}

/// Of code that stands outside Implementation. It returns Iterates; or else it takes the number of
/// iterations last, and returns the last iterate.
template <class Method>
Routine routine_of(std::string name, Method in_double) {
  std::vector<Parameter> parameters = parameters_of<double>(std::function(in_double));
  if (!returns_iterates<Method>) {
    if (parameters.back().role != Parameter::Role::count)
      throw std::invalid_argument(
          "a method that returns a point must take the number of iterations last, as an int");
    parameters.pop_back();
  }
  return {{std::move(name), std::move(parameters), {called_directly<double>(in_double), nullptr}}};
}

template <class InDouble, class InHighPrecision>
Routine routine_of(std::string name, InDouble in_double, InHighPrecision in_high_precision) {
  Routine routine = routine_of(std::move(name), in_double);
  std::get<Routine::In<Real>>(routine.functions) = called_directly<Real>(in_high_precision);
  return routine;
}

}  // namespace optcheck::properties::detail
