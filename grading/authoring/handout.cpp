#include "grading/authoring/handout.hpp"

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

Handout::Section section_on(const Task& task, Language language) {
  std::vector<std::string> shares;
  for (const auto& [law, points] : task.points_by_law)
    shares.push_back(points_text(points) + " for " + law);
  return {task.label,
          fmt::format("{} point{}{}{}", points_text(task.points), task.points == 1 ? "" : "s",
                      shares.empty() ? "" : ": ", fmt::join(shares, ", ")),
          task.calling              ? "It is used like this:"
          : !task.homework          ? ""
          : task.homework->is_proof ? "Prove it."
                                    : "It is false. Give a counterexample.",
          task.homework                  ? printed(task.homework->statement)
          : task.calling                 ? task.calling->script
          : language == Language::python ? task.python_signature() + '\n'
                                         : cpp_declaration(*task.kind, task.name) + '\n',
          task.description,
          task.homework ? &task.homework->theorem : nullptr};
}

}  // namespace

Handout handout_for(const Assignment& assignment, Language language, const Files& answers) {
  Handout handout{assignment.title, std::string(trimmed(assignment.introduction))};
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
    handout.rules = {
        rules_for_code(assignment, language, fmt::format("{}", fmt::join(code, " and ")))};
  if (asks_for(true)) handout.rules.emplace_back(rules_for_proofs);
  if (asks_for(false)) handout.rules.emplace_back(rules_for_counterexamples);
  handout.advice = fmt::format("There are {} points in all. Check your work before you hand it in:",
                               points_text(assignment.max_score()));
  handout.command = fmt::format("optcheck grade {} {}", assignment.folder ? "." : assignment.name,
                                answers.size() == 1 ? answers.begin()->first : ". --as submission");
  for (const Task& task : assignment.tasks) handout.tasks.push_back(section_on(task, language));
  return handout;
}

std::string markdown_of(const Handout& handout) {
  const auto paragraph = [](const std::string& text) { return text.empty() ? "" : text + "\n\n"; };
  std::string text = fmt::format("# {}\n\n{}", handout.title, paragraph(handout.introduction));
  for (const std::string& rule : handout.rules) text += wrapped(rule, "") + '\n';
  text += fmt::format("{}\n\n```sh\n{}\n```\n", handout.advice, handout.command);
  for (const Handout::Section& task : handout.tasks) {
    text += fmt::format("\n## `{}` ({})\n\n{}```\n{}{}```\n", task.label, task.points,
                        paragraph(task.request), task.code,
                        task.description.empty() ? "" : '\n' + wrapped(task.description, ""));
  }
  return text;
}

}  // namespace optcheck::grading::detail
