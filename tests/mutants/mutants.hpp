#pragma once

#include "properties/arithmetic/point.hpp"
#include "properties/claims/implementation.hpp"

// Plausible faults, as broken implementations of the library's interfaces. They are written with
// Points, which are quicker to compile than Eigen's expressions.
namespace optcheck::tests {

using properties::Implementation;
using properties::library;
using properties::Number;
using properties::Point;

template <class T>
struct Mutant {
  const char* fault;
  const char* refuted_by;
  std::function<void(Implementation<T>&)> apply;
};

template <class T>
using Mutants = std::vector<Mutant<T>>;

template <class T>
Mutants<T> function_mutants();
template <class T>
Mutants<T> operator_mutants();
template <class T>
Mutants<T> method_mutants();

template <class T>
Point<T> point(const Vector<T>& value) {
  return Point<T>::of(value);
}

template <class T>
Number<T> number(const T& value) {
  return Number<T>::of(value);
}

/// Applies `change` to each coordinate.
template <class T, class Change>
Point<T> each_entry(Point<T> x, const Change& change) {
  for (int i = 0; i < x.dimension(); ++i) x.set(i, change(x[i]));
  return x;
}

/// Makes `factory` return `Patched(what it returned, fault)`, where `fault` is first given the
/// factory's own arguments.
template <class Patched, class Factory, class Fault>
void patch(Factory& factory, const Fault& fault) {
  factory = [sound = factory, fault](const auto&... arguments) {
    const auto original = sound(arguments...);
    return Patched(original,
                   [=](const auto&... call) { return fault(*original, call..., arguments...); });
  };
}

}  // namespace optcheck::tests
