#pragma once

#include <map>

#include "grading/laws/kinds.hpp"

namespace optcheck::grading::detail {

/// The student's function as a law sees it, and the record of one case for the feedback.
class Attempt {
 public:
  using Function = std::function<std::vector<Value>(std::span<const Value>)>;

  /// Without a function it is a rehearsal, in which every call returns the right answer.
  Attempt(const TaskKind& kind, Language language, Function function = {})
      : kind_(&kind), language_(language), function_(std::move(function)) {}

  /// Throws a Fault unless what comes back is finite and shaped like `right`, a correct answer.
  Value call(std::vector<Value> arguments, const Value& right);

  /// Of the last call to a function that returns a point and that.
  bool claims_success() const { return returned_.size() > 1 && returned_[1].numbers(0, 0) != 0; }
  int calls_to(const std::string& oracle) const {
    return counts_.contains(oracle) ? counts_.at(oracle) : 0;
  }

  /// The oracles of a problem in n dimensions, each with the body of its lambda.
  struct Formula {
    std::string python;
    std::string cpp;
  };
  Value map(Index n, const Formula& formula,
            const std::function<Vector<double>(const Vector<double>&)>& answer) const;
  Value function(Index n, const Formula& formula,
                 const std::function<double(const Vector<double>&)>& answer) const;
  Value prox(Index n, const Formula& formula,
             const std::function<Vector<double>(const Vector<double>&, double)>& answer) const;
  Value steps(const Formula& formula, const std::function<double(int)>& answer) const;

  std::string literal(const Value& value) const { return value.literal(language_); }

  /// What the feedback says was required, where that is not the one right answer.
  void require(std::string requirement) {
    required_ = std::move(requirement);
    has_one_answer_ = false;
  }

  /// The first hint that applies is given.
  void hint(std::string text);
  void hint_if_returned(const Value& lookalike, std::string text);

  /// How a paste reaches the function.
  struct Callee {
    std::string name;
    bool through_adapter;
  };

  /// The calls to paste, those of `earlier` first; what came back; what was required; and the hint.
  std::string transcript(const Callee& callee, std::span<const Attempt> earlier) const;

  /// Says so in place of a general hint, if the answer was near enough to be right but for
  /// accuracy.
  void hint_if_close(double accuracy);

 private:
  std::string lambda(std::string_view parameters, std::string_view cpp_signature,
                     const Formula& formula) const;

  std::string paste(const Callee& callee, std::span<const Value> arguments, bool prints) const;

  const TaskKind* kind_;
  Language language_;
  Function function_;
  std::vector<std::vector<Value>> calls_;
  Matrix<double> right_;
  std::vector<Value> returned_;
  std::map<std::string, int> counts_;
  std::string required_;
  std::string hint_;
  bool has_one_answer_ = true;
  bool is_hint_specific_ = false;
};

}  // namespace optcheck::grading::detail
