#pragma once

#include <span>

#include "properties/programs/program.hpp"

namespace optcheck::properties::detail::thm {

/// The points at which a function or set has answered, as its axioms see them.
struct Answered {
  const std::vector<Sample>& samples;  ///< Measured from the origin, where x* is.
  Coefficients origin;
  /// Whether the function is known to have that sample's value and slope, which one that may be +∞
  /// need not.
  std::function<bool(int)> is_exact;
  /// Takes the name, the form that is at most 0, and the samples that it is about.
  std::function<void(const std::string&, Form, std::span<const int>)> state;
};

/// States each axiom that is linear, at all the samples, and returns the others with the reason.
/// `constant` gives the value of a number.
std::set<std::string> state_axioms(const Theorem& theorem, int subject, const Answered& answered,
                                   const std::function<Rational(const Node&)>& constant);

}  // namespace optcheck::properties::detail::thm
