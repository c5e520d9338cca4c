#pragma once

#include "grading/running/value.hpp"

namespace optcheck::properties {
template <class T>
class Given;
template <class T>
class Check;
template <class T>
struct Implementation;
}  // namespace optcheck::properties

namespace optcheck::grading::detail {

class Attempt;

/// Something that every correct answer to a task satisfies. It is written as a claim is.
struct Law {
  std::string name;  ///< The id of the theorem, if it is one.
  std::string statement;
  double share;  ///< Of the assignment's `cases`. Long runs get fewer, and 0 means one case.
  std::function<void(Given<double>&, Check<double>&, Attempt&)> body;
};

enum class Returns { real, vector, matrix, point_and_success };

/// A function that students can be asked for.
struct TaskKind {
  std::string name;
  std::vector<std::string> parameters;
  Returns returns;
  std::string description;
  std::vector<Law> laws;

  /// Puts the student's function in the place of the library's, where the laws reach it that way.
  std::function<void(Implementation<double>&, Attempt&)> install{};
};

std::vector<TaskKind> operator_kinds();
std::vector<TaskKind> method_kinds();
std::vector<TaskKind> lasso_kinds();

const std::vector<TaskKind>& task_kinds();

/// A parameter's name settles its type. This gives one of those in harness.hpp.
std::string_view cpp_type_of(std::string_view parameter);

/// As a student declares it.
std::string cpp_declaration(const TaskKind& kind, std::string_view name);

}  // namespace optcheck::grading::detail
