#pragma once

#include <optcheck/nonsmooth/convex_function.hpp>
#include <vector>

#include "properties/arithmetic/real.hpp"

namespace optcheck::properties::detail {

/// A 1-Lipschitz maximum of linear functions and 0, whose pieces are chosen as a method asks about
/// points. It needs a dimension for each of them, and is the worst case for subgradient methods.
///
/// At a new point it adds a unit piece that aims for a set value there, `first` and afterwards
/// `cap`, and spends the rest of its slope on an unused axis, which leads the method astray. The
/// piece is kept below the function at earlier points, so every answer stays true of the final
/// function. `resolve`, from 0 to 1, is how much slope it gives up to hold the value when those get
/// in the way.
template <class T>
class ResistingMaximum final : public ConvexFunction<T> {
 public:
  ResistingMaximum(Index n, T first, T cap, T resolve)
      : ConvexFunction<T>("ResistingMaximum", n),
        first_(std::move(first)),
        cap_(std::move(cap)),
        resolve_(std::move(resolve)) {}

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
    if (dot(best.x, best.x) == 0) return;
    Vector<T> g = wanted_slope(best.x);
    T scale = 1 / std::max<T>(sqrt(dot(g, g)), 1);
    for (const Answer& known : answers_) {
      if (const T there = dot(g, known.x); scale * there > known.value) scale = known.value / there;
    }
    g *= scale;
    T value = dot(g, best.x);
    if (value <= best.value) return;
    if (used_axes_ < g.size()) g[used_axes_++] = sqrt(std::max<T>(1 - dot(g, g), 0));
    best.value = std::move(value);
    best.g = std::move(g);
  }

  /// The shortest g with the wanted value at x that stays below the function at the last point.
  Vector<T> wanted_slope(const Vector<T>& x) const {
    using optcheck::detail::dot;
    const T squares = dot(x, x);
    Vector<T> g = T((answers_.empty() ? first_ : cap_) / squares) * x;
    if (answers_.empty()) return g;
    const Answer& last = answers_.back();
    const T there = dot(g, last.x);
    const Vector<T> across = last.x - T(dot(x, last.x) / squares) * x;
    const T width = dot(across, across);
    // Along a line there is no room to turn, and rounding must not decide that there is.
    if (there <= last.value || width <= squares * T(0x1p-30)) return g;
    const T reachable = last.value / there;
    g *= T(reachable + resolve_ * (1 - reachable));
    return g - T(resolve_ * (there - last.value) / width) * across;
  }

  T first_;
  T cap_;
  T resolve_;
  mutable std::vector<Answer> answers_;
  mutable Index used_axes_ = 0;
};

}  // namespace optcheck::properties::detail
