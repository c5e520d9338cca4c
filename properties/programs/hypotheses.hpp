#pragma once

#include "properties/programs/oracles.hpp"

namespace optcheck::properties::detail::thm {

/// The values of a theorem's formulas in one program, at given indices.
struct Formulas {
  std::function<Quantity(const Node&, const Indices&)> number;
  std::function<Combination(const Node&, const Indices&)> point;
  std::function<int(const Node&, const Indices&)> whole;
  Oracles& oracles;

  /// u = v says ‖u − v‖² ≤ 0.
  std::pair<Quantity, Quantity> sides_of(const Fact& fact, const Indices& at,
                                         bool is_balanced) const;
};

/// Adds the `assume` lines of a run of so many steps to the program, or else to its `left_out`.
/// `sense` is that of the line which the program is for.
/// Certificates name an inequality, and the points in it, by their places. So the plainest, up to
/// `plain_steps`, come first and as "assumption", any other after them, and last those with a
/// second index or past the run.
void state_hypotheses(const Theorem& theorem, const Formulas& formulas, Program& program,
                      Sense sense, int steps, int plain_steps);

}  // namespace optcheck::properties::detail::thm
