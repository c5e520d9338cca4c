#pragma once

#include "grading/basics.hpp"
#include "grading/theory/exact_function.hpp"
#include "properties/language/theorem.hpp"

namespace optcheck::grading::detail {

/// What a student offers against a claim: a value for each of its functions, sets, points and
/// numbers. All that reads it throws thm::Mistake, Unsettled, or a Fault that names what is absent.
class Witness {
 public:
  /// `text` has only the lines of one counterexample, with blank lines in the place of all others.
  Witness(const thm::Theorem& theorem, const std::string& file, const std::string& text);

  std::size_t dimension() const { return dimension_; }
  bool has(const std::string& name) const { return lines_.contains(name); }

  Interval number(const std::string& name, int k = 0) const;
  /// Nothing if it is not given.
  std::optional<int> count(const std::string& name) const;
  ExactPoint point(const std::string& name) const;
  ExactFunction function(const std::string& name) const;
  /// A box, as its indicator.
  ExactFunction set(const std::string& name) const;

  /// What a line such as `subgrad(f, 0) = 1` chooses for this question.
  std::optional<ExactPoint> choice(std::string_view oracle, const std::string& name,
                                   const ExactPoint& question) const;

 private:
  void read_line(const std::shared_ptr<const thm::SourceText>& source, std::size_t start,
                 std::size_t end);
  const thm::Term& equation_for(const std::string& name) const;
  ExactPoint point_of(const thm::Term& term) const;
  NumberNames names_at(int k) const;

  const thm::Theorem& theorem_;
  std::map<std::string, thm::Term> lines_;
  std::vector<thm::Term> choices_;
  std::size_t dimension_ = 1;
  mutable std::set<std::string> open_;
  mutable std::map<std::pair<std::string, int>, Interval> numbers_;
};

}  // namespace optcheck::grading::detail
