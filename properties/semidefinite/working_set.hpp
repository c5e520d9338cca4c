#pragma once

#include "properties/semidefinite/estimation.hpp"

namespace optcheck::properties::detail {

/// The inequalities that the solver is given. Of the k² that there are, a proof seldom needs more
/// than those between neighbours and with x*, so it starts from these and takes in the others as
/// solutions break them. Any subset proves a true bound.
class WorkingSet {
 public:
  explicit WorkingSet(const Inequalities& inequalities);

  const std::set<std::string>& names() const { return chosen_; }

  /// Adds those that are broken by more than this share of their terms and of the bound. Returns
  /// whether it did.
  bool add_broken(const Estimate& estimate, double tolerance);

  /// Returns whether any were missing, and there was room for them.
  bool add_all();

 private:
  const Inequalities& inequalities_;
  std::set<std::string> chosen_;
  int rounds_ = 0;
};

}  // namespace optcheck::properties::detail
