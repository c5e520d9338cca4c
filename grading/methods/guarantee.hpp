#pragma once

#include "grading/methods/method.hpp"

namespace optcheck::grading::detail {

/// A claim about a method, as a law for what a student's code returns.
struct Guarantee {
  std::string id;
  std::string statement;
  thm::Theorem stated;  ///< The method's lines with the claim's hypotheses and its `show`s.
  Recipe reference;     ///< The same, with the answer in the place of its formula.
  Recipe judged;        ///< The same, with the answer left for the student to supply.

  /// Its recurrence is the method's own, and it expects to hold.
  bool is_about_method;
  /// It speaks of the answer only through its gap, so it outlasts a change of the steps.
  bool is_of_gaps;
  /// It bounds the gap at k by something that does not depend on the run.
  bool is_rate;
};

/// Throws BadKey with the reason if the claim cannot judge this method's answers.
Guarantee guarantee_of(const Statements& statements, const Method& method, const std::string& id);

/// Every claim that is about the method, and says something of what it returns.
std::vector<Guarantee> guarantees_about(const Statements& statements, const Method& method);

}  // namespace optcheck::grading::detail
