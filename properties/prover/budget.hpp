#pragma once

namespace optcheck::properties::detail::prover {

inline constexpr int usual_budget = 15;

struct OutOfWork {};

/// Work is reckoned from the sizes of the problems, and not by a clock, so that a search ends at
/// the same place on any machine. A unit takes about a second.
class Budget {
 public:
  explicit Budget(int units) : left_(units) {}

  /// Throws OutOfWork.
  void spend(double units) {
    if ((left_ -= units) < 0) throw OutOfWork();
  }

 private:
  double left_;
};

}  // namespace optcheck::properties::detail::prover
