#include "grading/laws/paste.hpp"

namespace optcheck::grading::detail {

namespace {

std::string declared_call(const Task& task, std::span<const Value> arguments, bool prints) {
  const std::vector<std::string>& parameters = task.kind->parameters;
  std::string text;
  for (const auto& [spelling, input] : task.calling->inputs) {
    const auto position =
        std::find(parameters.begin(), parameters.end(), input) - parameters.begin();
    text += fmt::format("{} = {}\n", spelling, arguments[position].literal(Language::python));
  }
  text += task.calling->script;
  return prints ? text + fmt::format("print({})\n", task.calling->results.at(Role::answer)) : text;
}

/// In C++ the oracles of an earlier call get a block of their own.
std::string plain_call(const Task& task, const std::string& name, Language language,
                       std::span<const Value> arguments, bool prints) {
  const bool is_python = language == Language::python;
  std::string text;
  std::vector<std::string> words;
  if (task.is_adapted) {
    std::vector<std::string> members;
    for (const std::string& member : task.uses) members.push_back(fmt::format("{0}={0}", member));
    words.push_back(task.uses.size() == 1
                        ? name
                        : fmt::format("types.SimpleNamespace({})", fmt::join(members, ", ")));
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string literal = arguments[i].literal(language);
    words.push_back(arguments[i].answer ? task.kind->parameters[i] : literal);
    if (arguments[i].answer)
      text += fmt::format("{}{} = {}{}\n", is_python ? "" : "auto ", words.back(), literal,
                          is_python ? "" : ";");
  }
  const std::string call = fmt::format(
      "{}({})", task.is_adapted ? "adapter." + task.kind->name : name, fmt::join(words, ", "));
  if (is_python) return text + (prints ? "print(" + call + ')' : call) + '\n';
  if (!prints) return fmt::format("{{\n{}{};\n}}\n", text, call);
  return text + fmt::format("std::cout << {}{};\n", call,
                            task.kind->returns == Returns::point_and_success ? ".first" : "");
}

}  // namespace

std::string paste_of(const Task& task, const std::string& name, Language language,
                     const std::vector<std::vector<Value>>& calls) {
  std::string text;
  if (language == Language::python) {
    text = fmt::format("import {}numpy as np\n", !task.is_adapted       ? ""
                                                 : task.uses.size() > 1 ? "adapter, types, "
                                                                        : "adapter, ");
  }
  if (name != task.uses[0] && (task.calling || task.uses.size() > 1))
    text += fmt::format("{} = {}\n", task.uses[0], name);
  for (const std::vector<Value>& arguments : calls) {
    const bool prints = &arguments == &calls.back();
    text += task.calling ? declared_call(task, arguments, prints)
                         : plain_call(task, name, language, arguments, prints);
  }
  return "    " + replaced(trimmed(text), "\n", "\n    ") + '\n';
}

}  // namespace optcheck::grading::detail
