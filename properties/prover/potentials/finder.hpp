#pragma once

#include <functional>

#include "properties/language/theorem.hpp"
#include "properties/prover/budget.hpp"

// Guesses the lines that a proof has left out. Each is then derived as a person's would be.

namespace optcheck::properties::detail::prover {

/// What may hold of the line's recurrences at every k: that points stay in a set, and that numbers
/// grow. Each list has the strongest first.
std::vector<std::vector<thm::Line>> invariants_for(const thm::Theorem& theorem,
                                                   const thm::Assertion& line);

/// A set may be a single point. A potential that divides by its diameter says nothing of that case.
struct Degeneracy {
  std::string diameter;
  std::vector<thm::Line> distances;  ///< That the diameter may bound.
};
std::vector<Degeneracy> degeneracies_for(const thm::Theorem& theorem, const thm::Assertion& line);

/// Where a number is positive, or else where it is 0.
struct Side {
  std::string number;
  bool is_zero;
};

/// Offers potentials from which the line seems to follow, the simplest first, until one is taken.
/// `so_far` has the lines that are derived. With a `side`, the line need follow only there.
bool find_potential(const thm::Theorem& theorem, const thm::Assertion& line, thm::Block so_far,
                    const std::optional<Side>& side, Budget& budget,
                    const std::function<bool(const thm::Line&)>& is_taken);

}  // namespace optcheck::properties::detail::prover
