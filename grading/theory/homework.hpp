#pragma once

#include "grading/definition/statements.hpp"
#include "grading/results/grades.hpp"

// A task that asks for the proof of a claim, or for a counterexample to one.

namespace optcheck::grading::detail {

struct Homework {
  bool is_proof;
  /// The claim with the lines of its methods, and with nothing of its proof.
  thm::Block statement;
  thm::Theorem theorem;
  /// As its file has it. A student may copy any of these lines too.
  std::vector<thm::Line> written;

  /// The word that starts an answer.
  std::string_view keyword() const { return is_proof ? "claim" : "counterexample"; }
};

/// Throws BadKey.
std::shared_ptr<const Homework> set_homework(const Statements& statements, const std::string& id,
                                             bool is_proof);

/// The answer in a student's file, with a blank line in the place of every other line.
struct WrittenAnswer {
  std::string text;
  bool is_finished;  ///< It is more than the starter's.
};
std::optional<WrittenAnswer> answer_in(std::string_view file, const Homework& homework);

/// Where the file has a line that is nearly the first of the answer. `name` is the task's.
std::optional<thm::Place> head_near(const std::string& file, const std::string& text,
                                    const Homework& homework, const std::string& name);

/// What the starter has for it.
std::string blank_answer(const Homework& homework);

/// One of the assignment's theorem files, as students may see it: without any proof.
std::string without_proofs(const Statements& statements, const std::string& name,
                           const std::string& text);

/// The kernel accepts a proof, and the sampler refutes one of its lines. That earns no mark at all.
struct Disagreement : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws Disagreement.
Mark mark_proof(const Task& task, const std::string& file, const std::string& text);
Mark mark_counterexample(const Task& task, const std::string& file, const std::string& text);

}  // namespace optcheck::grading::detail
