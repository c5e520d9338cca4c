#pragma once

#include <functional>
#include <utility>

namespace optcheck::properties::detail::prover {

inline constexpr int usual_budget = 15;

struct OutOfWork {};

/// Work is reckoned from the sizes of the problems, and not by a clock, so that a search ends at
/// the same place on any machine. A unit takes about a second.
class Budget {
 public:
  /// `on_delay` is called once, when a user would begin to wonder.
  Budget(int units, std::function<void()> on_delay)
      : units_(units), on_delay_(std::move(on_delay)) {}

  /// Throws OutOfWork.
  void spend(double units) {
    if ((spent_ += units) > units_) throw OutOfWork();
    if (spent_ > patience && on_delay_) std::exchange(on_delay_, nullptr)();
  }

 private:
  static constexpr double patience = 2.5;

  double units_;
  double spent_ = 0;
  std::function<void()> on_delay_;
};

}  // namespace optcheck::properties::detail::prover
