#pragma once

#include <optcheck/detail/products.hpp>
#include <optcheck/nonsmooth/convex_function.hpp>
#include <vector>

#include "properties/arithmetic/real.hpp"

namespace optcheck::properties::detail {

/// A 1-Lipschitz maximum of linear functions and 0, whose pieces are chosen as a method asks about
/// points. It needs a dimension for each of them, and is the worst case for subgradient methods.
///
/// A step leads to a point with a coordinate that no earlier point had. The new piece is the last
/// one with a new slope in that coordinate, which takes back part of the step's progress and
/// changes nothing at earlier points: so every answer stays true of the final function. What is
/// left of its unit slope goes to an unused axis, and leads the next step astray.
template <class T>
class ResistingMaximum final : public ConvexFunction<T> {
 public:
  struct Tactics {
    T first;  ///< The value at the first point.
    T cap;    ///< The value that it never tries to exceed after that.
    /// How hard it takes back progress, with j pieces still to come after this one.
    std::function<T(Index j)> resistance;
  };

  ResistingMaximum(Index n, Tactics tactics)
      : ConvexFunction<T>("ResistingMaximum", n), tactics_(std::move(tactics)) {}

  /// The pieces so far, as rows.
  Matrix<T> slopes() const {
    Matrix<T> rows(std::ssize(answers_), this->dimension());
    for (Index i = 0; i < rows.rows(); ++i) rows.row(i) = answers_[i].g.transpose();
    return rows;
  }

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
    using optcheck::detail::dot;
    Index axes = x.size();
    while (axes > 0 && x[axes - 1] == 0) --axes;
    for (const Answer& known : answers_) {
      if (axes <= seen_axes_ && known.x == x) return known;
    }
    Answer best{x, Vector<T>::Zero(x.size()), T(0)};
    const auto offer = [&](const Vector<T>& g) {
      if (T value = dot(g, x); value > best.value) {
        best.g = g;
        best.value = std::move(value);
      }
    };
    if (axes > seen_axes_) offer(new_piece(x, axes - 1));
    for (const Answer& known : answers_) offer(known.g);
    seen_axes_ = std::max(seen_axes_, axes);
    return answers_.emplace_back(std::move(best));
  }

  /// For a point whose last non-zero coordinate, `axis`, is 0 at all earlier points.
  Vector<T> new_piece(const Vector<T>& x, Index axis) const {
    using optcheck::detail::dot;
    using std::abs, std::sqrt;
    Vector<T> g = Vector<T>::Zero(x.size());
    T slope = tactics_.first / abs(x[axis]);
    if (!answers_.empty()) {
      const Answer& last = answers_.back();
      slope = tactics_.resistance(x.size() - 1 - axis) * std::min(last.value, tactics_.cap) *
              abs(x[axis]) / dot(x, x);
      g.head(axis) = last.g.head(axis);
      const T inherited = dot(g, x);
      const T room = tactics_.cap - slope * abs(x[axis]);
      if (room <= 0) {
        g.setZero();
      } else if (inherited > room) {
        g *= T(room / inherited);
      } else if (inherited < 0) {
        g *= T(-reversal(g, room / -inherited));  // The step overshot.
      }
    }
    const T spare = std::max<T>(1 - dot(g, g), 0);
    const bool takes_all = slope * slope >= spare;
    g[axis] = (takes_all ? T(sqrt(spare)) : slope) * (x[axis] < 0 ? -1 : 1);
    if (!takes_all && axis + 1 < g.size()) g[axis + 1] = sqrt(spare - slope * slope);
    return g;
  }

  /// The largest t ≤ wanted for which −t·g is short enough, and below the function at earlier
  /// points.
  T reversal(const Vector<T>& g, const T& wanted) const {
    using optcheck::detail::dot;
    using std::sqrt;
    T t = std::min<T>(wanted, 1 / sqrt(dot(g, g)));
    for (const Answer& known : answers_) {
      if (const T there = -dot(g, known.x); t * there > known.value) t = known.value / there;
    }
    return t;
  }

  Tactics tactics_;
  mutable std::vector<Answer> answers_;
  mutable Index seen_axes_ = 0;
};

}  // namespace optcheck::properties::detail
