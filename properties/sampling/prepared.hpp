#pragma once

#include "properties/claims/check.hpp"
#include "properties/claims/given.hpp"
#include "properties/language/theorem.hpp"
#include "properties/sampling/bowl.hpp"

namespace optcheck::properties::detail::thm {

/// A theorem, made ready to be run on many cases.
struct Prepared {
  explicit Prepared(const Theorem& stated);
  Prepared(const Prepared&) = delete;
  Prepared& operator=(const Prepared&) = delete;

  Theorem theorem;
  /// Each hypothesis as it is reported when no draw meets it: by assertion, and by number.
  std::vector<std::string> unmet_assumptions;
  std::vector<std::string> unmet_limits;
  int start = -1;           ///< The point that a family's own start stands for.
  int recurrence_line = 0;  ///< Where the recurrence that the library must follow is stated.
  bool has_iff = false;
  bool has_hypotheses = false;
  /// The calls of `subgrad` and `lmo` that the library's code makes too. They get its answers.
  std::set<const Node*> calls_of_code;
  std::set<int> choices_of_code;
  std::set<int> repeated_choices;          ///< See repeats_a_let.
  std::set<std::pair<int, int>> partners;  ///< Variables of one `for all`.
  std::map<const Fact*, Bowl> bowls;
  /// Of a hypothesis `for all` that has no bowl, and so can only be sampled.
  std::optional<Place> sampled_hypothesis;
};

/// The body of the claim that a theorem makes.
template <class T>
void check_case(const Prepared& prepared, Given<T>& given, Check<T>& check);

}  // namespace optcheck::properties::detail::thm
