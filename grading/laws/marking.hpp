#pragma once

#include "grading/results/grades.hpp"
#include "grading/running/program.hpp"

namespace optcheck::grading::detail {

class Cases;

/// Marks the tasks that are code.
class Marker {
 public:
  /// A `glance` has no hard cases and gives no feedback. It is for trying many tasks on one answer.
  /// In an `audit` a task that passes is tried on other cases too, and has a doubt if one fails.
  enum class Care { full, glance, audit };

  /// Draws the cases once, for the whole class.
  explicit Marker(const Assignment& assignment, Care care = Care::full);

  /// Tries the laws of one task in turn. The first that breaks costs the task, or its own share of
  /// the points, and its case is shrunk for the feedback.
  Mark mark(std::size_t position, Program& program, std::uint64_t seed) const;

  /// Makes the first call of each task that has an adapter or a declared call, so that a fault of
  /// those shows before anyone is marked. The program stands in for a student.
  void rehearse_calls(Program& program) const;

  /// What an answer with one of the known faults of the task's kind would get. Nothing if no law
  /// would notice.
  std::optional<double> score_with_fault(const Task& task, std::size_t fault) const;

  /// Whether cases other than the deciding ones would notice that fault.
  bool could_notice(const Task& task, std::size_t fault) const;

  /// Those that have cases, and cost points.
  std::vector<std::string> laws_of(const Task& task) const;

 private:
  /// Nothing if the law is kept.
  std::optional<Mark> breach_of(const Task& task, const Law& law, Program& program,
                                const std::string& name, std::uint64_t seed) const;
  void try_other_cases(const Task& task, Program& program, const std::string& name,
                       std::uint64_t seed, Mark& passed) const;
  bool counts(const Task& task, const Law& law) const;
  const Cases& cases_of(const Task& task, const Law& law) const {
    return *cases_.at({&task, &law});
  }

  const Assignment& assignment_;
  Care care_;
  std::map<std::pair<const Task*, const Law*>, std::shared_ptr<const Cases>> cases_;
};

}  // namespace optcheck::grading::detail
