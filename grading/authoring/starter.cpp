#include "grading/authoring/starter.hpp"

#include "grading/authoring/handout.hpp"
#include "grading/authoring/stubs.hpp"
#include "grading/theory/homework.hpp"

namespace optcheck::grading::detail {

Files blank_answers(const Assignment& assignment, Language language) {
  if (assignment.has_code() && !contains(assignment.languages, language)) {
    throw InputError(fmt::format("{} is not set in {}", assignment.name,
                                 language == Language::python ? "Python" : "C++"));
  }
  Files files;
  for (const Task& task : assignment.tasks) {
    if (task.homework) {
      std::string& text = files[task.file + ".thm"];
      text += (text.empty() ? "" : "\n") + blank_answer(*task.homework);
    } else if (language == Language::cpp) {
      files[assignment.file + ".cpp"] = cpp_stubs(assignment);
    } else {
      files[task.file + ".py"] = task.file == assignment.file && assignment.starter
                                     ? *assignment.starter
                                     : python_stubs(assignment, task.file);
    }
  }
  return files;
}

Files starter_files(const Assignment& assignment, Language language) {
  Files files = blank_answers(assignment, language);
  files["README.md"] = markdown_of(handout_for(assignment, language, files));
  if (assignment.adapter) files["adapter.py"] = *assignment.adapter;
  if (!assignment.folder) return files;
  files["assignment.toml"] = assignment.toml;
  for (const auto& [name, text] : assignment.theorems) {
    files[name] = assignment.has_homework()
                      ? without_proofs(Statements(assignment.theorems, ""), name, text)
                      : text;
  }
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
