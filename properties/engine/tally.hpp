#pragma once

#include <set>

#include "properties/engine/result.hpp"
#include "properties/engine/runner.hpp"

namespace optcheck::properties::detail {

/// Counts random cases into a Result, and says whether they were enough.
class Tally {
 public:
  Tally(const Runner& runner, Result& result) : runner_(runner), result_(result) {}

  /// Returns whether the trial is a case of the claim.
  bool count(const Trial& trial);

  /// A case that ran again in high precision, where a point can no longer pass for one near it.
  void confirm(const Trial& trial);

  /// Widens the k and the dimensions that were covered.
  void cover(const Trial& trial);

  /// Cases are still wanted, and not too many draws have been discarded.
  bool wants_more() const;

  /// Empty if there were enough cases, on each side of an iff too.
  std::string shortfall() const;

 private:
  const Runner& runner_;
  Result& result_;
  bool hypotheses_ever_met_ = false;
  // By hypothesis.
  std::map<std::string_view, int> unmet_;          ///< How many draws it has dropped.
  std::map<std::string_view, int> met_trivially_;  ///< In how many cases.
  std::map<std::string_view, int> confirmed_trivially_;
  std::set<std::string_view> restrictive_;  ///< Some draw has failed it.
};

}  // namespace optcheck::properties::detail
