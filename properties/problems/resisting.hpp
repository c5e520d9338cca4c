#pragma once

#include <optcheck/nonsmooth/convex_function.hpp>
#include <vector>

#include "properties/arithmetic/real.hpp"

namespace optcheck::properties::detail {

/// A 1-Lipschitz maximum of linear functions and 0, whose pieces are chosen as a method asks about
/// points. It needs a dimension for each of them, and is the worst case for subgradient methods.
///
/// At a new point x it adds the unit piece ρx + (a multiple of an unused axis), which spends all
/// the slope that it can on leading the method astray. ρ is as large as keeps the piece below the
/// function at earlier points, so every answer given stays true of the final function, and the
/// value ρ‖x‖² is held to `first` at the first point and to `cap` afterwards.
template <class T>
class ResistingMaximum final : public ConvexFunction<T> {
 public:
  ResistingMaximum(Index n, T first, T cap)
      : ConvexFunction<T>("ResistingMaximum", n), first_(std::move(first)), cap_(std::move(cap)) {}

 private:
  struct Answer {
    Vector<T> x;
    Vector<T> g;
    T value;
  };

  T value_at(const Vector<T>& x) const override { return answer(x).value; }

  /// The one subgradient that it has settled on, whatever the direction.
  Vector<T> extreme_at(const Vector<T>& x, const Vector<T>& /*d*/) const override {
    return answer(x).g;
  }

  const Answer& answer(const Vector<T>& x) const {
    for (const Answer& known : answers_) {
      if (known.x == x) return known;
    }
    for (Index i = used_axes_; i < x.size(); ++i) {
      if (x[i] != 0) used_axes_ = i + 1;
    }
    Answer best{x, Vector<T>::Zero(x.size()), T(0)};
    for (const Answer& known : answers_) {
      if (T value = optcheck::detail::dot(known.g, x); value > best.value) {
        best.g = known.g;
        best.value = std::move(value);
      }
    }
    improve_with_new_piece(best);
    return answers_.emplace_back(std::move(best));
  }

  void improve_with_new_piece(Answer& best) const {
    using optcheck::detail::dot;
    using std::sqrt;
    const T squares = dot(best.x, best.x);
    if (squares == 0) return;
    T rho = std::min<T>(1 / sqrt(squares), (answers_.empty() ? first_ : cap_) / squares);
    for (const Answer& known : answers_) {
      if (const T overlap = dot(best.x, known.x); rho * overlap > known.value) {
        rho = known.value / overlap;
      }
    }
    if (rho * squares <= best.value) return;
    best.value = rho * squares;
    best.g = rho * best.x;
    if (used_axes_ < best.x.size()) {
      best.g[used_axes_++] = sqrt(std::max<T>(1 - rho * best.value, 0));
    }
  }

  T first_;
  T cap_;
  mutable std::vector<Answer> answers_;
  mutable Index used_axes_ = 0;
};

}  // namespace optcheck::properties::detail
