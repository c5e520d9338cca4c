#include "grading/starter.hpp"

namespace optcheck::grading::detail {

namespace {

/// Every line begins with `margin`, and is at most 88 characters long unless one word is longer.
std::string wrapped(std::string_view text, const std::string& margin) {
  std::string lines;
  for (const std::string_view paragraph : split(trimmed(text), '\n')) {
    std::string line = margin;
    for (const std::string_view word : split(paragraph, ' ')) {
      if (line != margin && characters_in(line) + characters_in(word) > 88) {
        line.back() = '\n';
        lines += std::exchange(line, margin);
      }
      line.append(word) += ' ';
    }
    lines += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return lines;
}

std::string python_stubs(const Assignment& assignment) {
  std::string text = "import numpy as np\n";
  for (const Task& task : assignment.tasks) {
    const std::string description =
        replaced(replaced(task.description, "\\", "\\\\"), "\"", "\\\"");
    text += fmt::format("\n\ndef {}:\n    \"\"\"\n{}    \"\"\"\n    raise NotImplementedError\n",
                        task.python_signature(), wrapped(description, "    "));
  }
  return text;
}

std::string cpp_stubs(const Assignment& assignment) {
  std::string text =
      "#include <Eigen/Dense>\n#include <functional>\n#include <stdexcept>\n#include <vector>\n";
  for (const Task& task : assignment.tasks) {
    // The empty comment line keeps a final backslash from swallowing the declaration.
    text += fmt::format("\n{}{}{} {{\n  throw std::logic_error(\"not implemented\");\n}}\n",
                        wrapped(task.description, "// "),
                        trimmed(task.description).ends_with('\\') ? "//\n" : "",
                        replaced(cpp_declaration(*task.kind, task.name), ", const std::function",
                                 ",\n    const std::function"));
  }
  return text;
}

std::string handout(const Assignment& assignment, Language language, const std::string& file) {
  const bool is_python = language == Language::python;
  std::string text = fmt::format("# {}\n\n", assignment.title);
  if (!assignment.introduction.empty())
    text += fmt::format("{}\n\n", trimmed(assignment.introduction));
  text += wrapped(
      fmt::format("Fill in the functions in `{}`. Each is a task of its own, and there are {} "
                  "points in all. Any correct answer "
                  "gets full marks, to a relative accuracy of about {:.0e}. A call may take {} s, "
                  "and may change its own arguments. {}",
                  file, points_text(assignment.max_score()), assignment.accuracy,
                  assignment.limits.seconds_per_call,
                  is_python ? "Vectors are one-dimensional NumPy arrays. A notebook will do as "
                              "well as a file. It is run whole; an experiment that fails or takes "
                              "long is left out, and costs nothing."
                            : "The file is compiled as C++20 with Eigen. It may have a `main`, "
                              "which is not run."),
      "");
  text +=
      fmt::format("\nCheck your work before you hand it in:\n\n```sh\noptcheck grade {} {}\n```\n",
                  assignment.folder ? "." : assignment.name, file);
  for (const Task& task : assignment.tasks) {
    text +=
        fmt::format("\n## `{}` ({} point{})\n\n```\n{}\n\n{}```\n", task.name,
                    points_text(task.points), task.points == 1 ? "" : "s",
                    is_python ? task.python_signature() : cpp_declaration(*task.kind, task.name),
                    wrapped(task.description, ""));
  }
  return text;
}

}  // namespace

Files starter_files(const Assignment& assignment, Language language) {
  if (!contains(assignment.languages, language)) {
    throw InputError(fmt::format("{} is not set in {}", assignment.name,
                                 language == Language::python ? "Python" : "C++"));
  }
  const bool is_python = language == Language::python;
  const std::string file = assignment.file + (is_python ? ".py" : ".cpp");
  Files files{{"README.md", handout(assignment, language, file)},
              {file, is_python ? python_stubs(assignment) : cpp_stubs(assignment)}};
  if (assignment.folder) files["assignment.toml"] = assignment.toml;
  if (assignment.adapter) files["adapter.py"] = *assignment.adapter;
  return files;
}

Files new_assignment_files() {
  constexpr std::string_view folder = "template/";
  Files files;
  for (const auto& [path, contents] : embedded_files()) {
    if (path.starts_with(folder)) files.emplace(path.substr(folder.size()), contents);
  }
  return files;
}

}  // namespace optcheck::grading::detail
