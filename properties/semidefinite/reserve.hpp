#pragma once

#include <optcheck/core/types.hpp>
#include <vector>

namespace optcheck::properties::detail {

/// Most inequalities end slack, and each that the solver works with costs it the square of their
/// number. So those in reserve are only watched. Their multipliers are exactly 0 until a step heads
/// out of them, and then they are called up, for good. One path thus meets them all.
class Reserve {
 public:
  /// By unknown. No more are called up once `most_in_use` are in use.
  Reserve(std::vector<bool> is_held, std::size_t most_in_use);

  bool holds(Index c) const { return c < std::ssize(is_held_) && is_held_[c]; }
  bool can_call() const { return in_use_.size() < std::min(is_held_.size(), most_in_use_); }

  /// The other unknowns, in order.
  const std::vector<int>& in_use() const { return in_use_; }

  /// The share of a step at which it would first break one that is still met. The arguments are
  /// the slacks at its two ends.
  double room(const Vector<double>& before, const Vector<double>& after) const;

  /// Of those that are broken `now` or would be `after` the whole step, the most urgent.
  std::vector<int> call_up(const Vector<double>& before, const Vector<double>& now,
                           const Vector<double>& after, bool takes_all);

 private:
  std::vector<bool> is_held_;
  std::size_t most_in_use_;
  std::vector<int> in_use_;
};

}  // namespace optcheck::properties::detail
