#pragma once

#include "properties/functions/regulariser.hpp"

// Use:
//
//   const auto split = split_problem(given);
//   check.equal(split.f.prox(split.x_star + split.s), split.x_star);

// Prox operators beyond the library's: a course's own, and pairs for splitting methods.

namespace optcheck::properties {

/// Minimise f + g, where each is known by its prox. s ∈ ∂f(x*) and −s ∈ ∂g(x*) by construction.
template <class T>
struct SplitProblem {
  Space<T> space;
  Regulariser<T> f;
  Regulariser<T> g;
  Point<T> x_star;
  Point<T> s;
};

/// From any two operators, the second moved and tilted to meet the first.
template <class T>
SplitProblem<T> split_problem(Given<T>& given);

namespace detail {

struct RegisteredOperator {
  template <class T>
  using Factory = Handle<Proximable<T>> (*)(int n, const T& lambda, const T& length);

  std::string_view name;
  std::tuple<Factory<double>, Factory<Real>> factories;
};

bool register_operator(const RegisteredOperator& entry);

/// The library's kinds, and then the registered ones by name.
std::span<const std::string_view> regulariser_kinds();

/// Nothing if no operator has that name.
template <class T>
std::optional<Regulariser<T>> registered_regulariser(Given<T>& given, const Space<T>& space,
                                                     std::string_view kind,
                                                     const std::string& name);

}  // namespace detail

}  // namespace optcheck::properties

/// OPTCHECK_OPERATOR("name") { return MyOperator<T>(lambda); }
///
/// Adds a Proximable to those that `any_regulariser` draws, and so to every claim about all of
/// them. The body sees the scalar type `T`, the dimension `n`, a drawn slope `lambda` > 0, and the
/// typical `length` of a point.
#define OPTCHECK_OPERATOR(name) OPTCHECK_DETAIL_OPERATOR(__COUNTER__, name)
#define OPTCHECK_DETAIL_OPERATOR(id, name) OPTCHECK_DETAIL_NUMBERED_OPERATOR(id, name)
#define OPTCHECK_DETAIL_NUMBERED_OPERATOR(id, name)                                               \
  namespace {                                                                                     \
  template <class T>                                                                              \
  struct Operator##id {                                                                           \
    static ::optcheck::Handle<::optcheck::Proximable<T>> make(int n, const T& lambda,             \
                                                              const T& length);                   \
  };                                                                                              \
  [[maybe_unused]] const bool registered##id = ::optcheck::properties::detail::register_operator( \
      {name, {Operator##id<double>::make, Operator##id<::optcheck::properties::Real>::make}});    \
  }                                                                                               \
  template <class T>                                                                              \
  ::optcheck::Handle<::optcheck::Proximable<T>> Operator##id<T>::make(                            \
      [[maybe_unused]] int n, [[maybe_unused]] const T& lambda, [[maybe_unused]] const T& length)
