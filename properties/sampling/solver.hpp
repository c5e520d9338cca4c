#pragma once

#include "properties/sampling/case.hpp"

// No draw meets an equation, so the free values of a case are moved until it does, to the working
// precision. The moves depend on the data alone, so each precision finds the same solution.

namespace optcheck::properties::detail::thm {

/// One comparison of a hypothesis, at one k.
struct Demand {
  const Fact* fact;
  int k;
  bool may_have_ended;  ///< It asks nothing if the run has ended by then.
};

enum class Movable { anything, terms_of_sequences };

/// Returns whether they are all met, once it has pinned some of the free values that the case has
/// taken in since `mark`. One that was not met ends on its boundary, where claims are tightest.
template <class T>
bool meet_demands(const Theorem& theorem, Case<T>& instance, const std::vector<Demand>& demands,
                  std::size_t mark, Movable movable);

}  // namespace optcheck::properties::detail::thm
