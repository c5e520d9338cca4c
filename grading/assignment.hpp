#pragma once

#include "grading/laws/kinds.hpp"

namespace optcheck::grading::detail {

/// The version that assignment.toml and the grader's results carry under the key "format".
inline constexpr int grading_format = 1;

struct Task {
  std::string name;  ///< Of the student's function.
  std::vector<std::string> aliases{};
  const TaskKind* kind = nullptr;
  std::vector<const Law*> laws{};
  double points = 1;
  std::string visibility = "visible";
  std::string description{};

  /// The course's own parameters, which the adapter maps onto those of the kind.
  bool is_adapted = false;
  std::string parameters{};

  std::vector<std::string> names() const;
  std::string python_signature() const { return name + '(' + parameters + ')'; }
};

struct Assignment {
  std::string name;
  std::string title{};
  std::string introduction{};
  std::string file = "solution";  ///< What students are told to call theirs.
  std::vector<Language> languages{};
  std::vector<std::string>
      packages{};  ///< Python packages that students may count on, beside NumPy.
  int cases = 100;
  double accuracy = 1e-7;
  Limits limits{};
  std::vector<Task> tasks{};

  std::string toml{};  ///< As it was read.
  std::optional<std::string> adapter{};
  std::optional<fs::path> folder{};  ///< None for one that is shipped.

  double max_score() const;
};

/// Gives a file of the assignment's folder, by its name.
using FileReader = std::function<std::string(const std::string&)>;

/// `file` is what errors call its assignment.toml.
Assignment read_assignment(const std::string& file, const std::string& folder_name,
                           const FileReader& read);

/// A shipped name, or a folder with an assignment.toml. Throws InputError with the line at fault.
Assignment load_assignment(const std::string& name_or_folder);

}  // namespace optcheck::grading::detail
