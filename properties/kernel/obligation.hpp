#pragma once

#include "properties/kernel/window.hpp"

namespace optcheck::properties::detail::kernel {

/// One of the things that must be derived for a line to be proved.
struct Duty {
  int line = 0;              ///< Among the theorem's assertions.
  int fact = 0;              ///< Of that line.
  bool is_converse = false;  ///< The ≥ of an equation between numbers.
  View view{};
  Index at{};               ///< The line's k.
  bool has_itself = false;  ///< By induction: the line may be used at the k before.
};

/// All that a line's range asks for. With `is_stepped`, which `by induction` implies, it is derived
/// at its first k, and then at k + 1 in the view of k.
std::vector<Duty> duties_of(const thm::Theorem& theorem, int line, bool is_stepped);

/// Which of the lines above a duty are taken in.
enum class Span { none, near, far };

/// A duty, as a form that must not be negative, and the facts that may be used for it.
struct Obligation {
  Obligation(const thm::Theorem& theorem, const Duty& duty, Span span,
             const std::vector<Restriction>& restrictions);

  std::unique_ptr<Window> window;
  Form goal;
  bool is_strict = false;
};

}  // namespace optcheck::properties::detail::kernel
