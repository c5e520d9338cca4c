#pragma once

#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

/// One of the things that must be derived for a line to be proved.
struct Duty {
  int line = 0;              ///< Among the theorem's assertions.
  int fact = 0;              ///< Of that line.
  bool is_converse = false;  ///< The ≥ of an equation between numbers.
  View view{};
  Index at{};               ///< The line's k.
  bool has_itself = false;  ///< By induction: the line may be used at the k before.
  /// The sides are compared by their squares once each norm is on the side of its sign.
  bool is_rearranged = false;
};

/// All that a line's range asks for. With `is_stepped`, which `by induction` implies, it is derived
/// at its first k, and then at k + 1 in the view of k.
std::vector<Duty> duties_of(const thm::Theorem& theorem, int line, bool is_stepped);

/// A window takes the terms of a recurrence up to k for granted. Its facts hold whatever those are,
/// so every line may be used to show that each recurrence which this one needs goes on from k to
/// k + 1. That counts only once all of them are derived. Throws OutOfReach if it is not shown.
void require_recurrences_of(const thm::Theorem& theorem, int line);

/// Which of the lines above a duty are taken in.
enum class Span { none, near, far };

/// A duty, as a form that must not be negative, and the facts that may be used for it.
struct Obligation {
  /// The facts are also about whatever `look` evaluates. It may be called more than once.
  Obligation(const thm::Theorem& theorem, const Duty& duty, Span span,
             const std::vector<Restriction>& restrictions,
             const std::function<void(Window&)>& look = {});

  std::unique_ptr<Window> window;
  Form goal;
  /// If it is b² − a² for the a ≤ b that is wanted: those two.
  std::optional<std::pair<Exact, Exact>> squared;
  bool is_strict = false;
  bool can_be_rearranged = false;  ///< Into another goal.
};

}  // namespace optcheck::properties::detail::windows
