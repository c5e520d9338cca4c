#pragma once

#include "grading/methods/exercise.hpp"
#include "grading/methods/guarantee.hpp"

namespace optcheck::grading::detail {

using SharedPlan = std::shared_ptr<const Plan>;

// In conduct.cpp. Each is nothing if the task gives it nothing to look at.
std::optional<Law> recurrence_law(const SharedPlan& plan, const std::string& statement);
std::optional<Law> history_law(const SharedPlan& plan);
std::optional<Law> stopping_law(const SharedPlan& plan);
std::optional<Law> oracle_calls_law(const SharedPlan& plan);

// In line_search.cpp.
std::optional<Law> line_search_law(const SharedPlan& plan);
/// In words, for the handout and the feedback.
std::string line_search_test(const Plan& plan);
/// Whether an answer may use a test that does not guarantee the method's rates.
bool allows_weaker_test(const Plan& plan);
/// What the first of the student's steps lacks that no line search would take.
std::optional<std::string> first_wrong_step(Exercise& exercise, int last);

Law claim_law(const SharedPlan& plan, Guarantee guarantee);

/// A case in which the method's own run ends early, at a list's end or a divisor of 0, is dropped.
template <class Body>
auto unless_run_ends(Body body) {
  return [body](Draws& given, Checks& check, Attempt& attempt) {
    try {
      body(given, check, attempt);
    } catch (const thm::RunEnded&) {
      given.assume(false);
    }
  };
}

}  // namespace optcheck::grading::detail
