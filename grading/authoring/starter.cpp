#include "grading/authoring/starter.hpp"

#include "grading/authoring/stubs.hpp"
#include "grading/theory/homework.hpp"
#include "properties/language/print.hpp"

namespace optcheck::grading::detail {

namespace {

std::string rules_for_code(const Assignment& assignment, Language language,
                           const std::string& files) {
  return fmt::format(
      "Fill in the code in {}. Any correct answer gets full marks, to a relative accuracy of about "
      "{:.0e}. A call may take {} s, and may change its own arguments. {}",
      files, assignment.accuracy, assignment.limits.seconds_per_call,
      language == Language::python
          ? "Vectors are one-dimensional NumPy arrays. A notebook will do as well as a file. It is "
            "run "
            "whole; an experiment that fails or takes long is left out, and costs nothing."
          : "The file is compiled as C++20 with Eigen. It may have a `main`, which is not run.");
}

constexpr const char* rules_for_proofs =
    "A proof is a list of lines `step \"a name\": A <= B`, each of which must follow from those "
    "above "
    "it by adding up the usual inequalities of convexity, smoothness and the prox. End a line with "
    "`for k >= 1` if it starts there. A line may use itself at the k before. "
    "A "
    "`let` may give a name to a formula. The other lines must stay as they are.";

constexpr const char* rules_for_counterexamples =
    "A counterexample gives each function, point and number a value, as in `f(x) = x^2/2`, `x0 = "
    "1` "
    "and `L = 3/2`; in the plane, `f(u, v) = u^2 + abs(v)` and `x0 = [1, 2]`. A function is a "
    "quadratic, plus terms in one variable made with `abs`, `max`, `min`, `huber(x, 1)` and "
    "`indicator(0 <= x <= 1)`. A set is an interval `C = [0, 1]`, or a list of them. You may add "
    "`k = "
    "3`, `xstar = 0`, and a choice at a kink such as `subgrad(f, 0) = 1`. It is checked exactly.";

std::string section_on(const Task& task, Language language) {
  const std::string what = task.homework  ? printed(task.homework->statement)
                           : task.calling ? task.calling->script
                           : language == Language::python
                               ? task.python_signature() + '\n'
                               : cpp_declaration(*task.kind, task.name) + '\n';
  std::vector<std::string> shares;
  for (const auto& [law, points] : task.points_by_law)
    shares.push_back(points_text(points) + " for " + law);
  std::string text =
      fmt::format("\n## `{}` ({} point{}{}{})\n\n", task.label, points_text(task.points),
                  task.points == 1 ? "" : "s", shares.empty() ? "" : ": ", fmt::join(shares, ", "));
  if (task.homework)
    text += task.homework->is_proof ? "Prove it.\n\n" : "It is false. Give a counterexample.\n\n";
  if (task.calling) text += "It is used like this:\n\n";
  return text + fmt::format("```\n{}{}```\n", what,
                            task.description.empty() ? "" : '\n' + wrapped(task.description, ""));
}

std::string handout(const Assignment& assignment, Language language, const Files& answers) {
  std::string text = fmt::format("# {}\n\n", assignment.title);
  if (!assignment.introduction.empty())
    text += fmt::format("{}\n\n", trimmed(assignment.introduction));
  std::vector<std::string> code;
  for (const auto& [name, contents] : answers) {
    if (!name.ends_with(".thm")) code.push_back('`' + name + '`');
  }
  const auto asks_for = [&](bool proof) {
    return std::any_of(assignment.tasks.begin(), assignment.tasks.end(), [&](const Task& task) {
      return task.homework && task.homework->is_proof == proof;
    });
  };
  if (!code.empty())
    text +=
        wrapped(rules_for_code(assignment, language, fmt::format("{}", fmt::join(code, " and "))),
                "") +
        '\n';
  if (asks_for(true)) text += wrapped(rules_for_proofs, "") + '\n';
  if (asks_for(false)) text += wrapped(rules_for_counterexamples, "") + '\n';
  text += fmt::format(
      "There are {} points in all. Check your work before you hand it in:\n\n```sh\noptcheck grade "
      "{} {}\n```\n",
      points_text(assignment.max_score()), assignment.folder ? "." : assignment.name,
      answers.size() == 1 ? answers.begin()->first : ". --as submission");
  for (const Task& task : assignment.tasks) text += section_on(task, language);
  return text;
}

}  // namespace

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
  files["README.md"] = handout(assignment, language, Files(files));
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
