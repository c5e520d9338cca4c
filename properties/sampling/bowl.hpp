#pragma once

#include "properties/language/theorem.hpp"

namespace optcheck::properties::detail::thm {

/// The room of an inequality `for all u`, as a‖u‖² + ⟨b, u⟩ + Σλ·f(u) and a constant. If that is
/// convex, a point is its lowest just if a proximal gradient step stays there. So whether the
/// inequality holds everywhere can be decided, which no sampling could.
struct Bowl {
  struct Part {
    Node weight;
    Node value;  ///< The call f(u).
  };

  std::optional<Node> a{};
  std::optional<Node> b{};
  std::vector<Part> smooth{};
  std::optional<Part> kinked{};
  std::vector<Node> points{};  ///< Of the inequality, at which it may be tight.
};

/// Nothing if it is not of that form, with convex functions and at most one prox or projection.
std::optional<Bowl> bowl_of(const Theorem& theorem, const Fact& fact);

}  // namespace optcheck::properties::detail::thm
