#pragma once

#include "properties/semidefinite/estimation.hpp"

namespace optcheck::properties::detail {

/// The inequalities that the solver is given. Of the k² that there are, a proof seldom needs more
/// than those between neighbours and with x*, so it starts from these. If the solution breaks
/// others, the next one has them in reserve. Any subset proves a true bound.
class WorkingSet {
 public:
  explicit WorkingSet(const Inequalities& inequalities);

  /// In the units of cost_of_sdp, if nothing is called up from the reserve.
  double cost(Precision precision) const;

  /// See Estimation. It keeps what it has called up, and pays out of `work`, which limits that.
  std::vector<Estimate> solve(Precision precision, double& work,
                              Estimation::Basis basis = Estimation::Basis::answers,
                              const std::set<int>& idle = {});

  /// Whether any is broken by more than this share of its terms and of the bound, and another
  /// solution may mend that.
  bool add_broken(const Estimate& estimate, double tolerance);

  /// In the last solution.
  bool had_reserve() const { return had_reserve_; }

  /// Returns whether any were missing, and there was room for them.
  bool add_all();

 private:
  const Inequalities& inequalities_;
  Selection selection_;
  bool had_reserve_ = false;
  bool is_done_ = false;  ///< Another reserve would bring nothing that the last did not.
};

}  // namespace optcheck::properties::detail
