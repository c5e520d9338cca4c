#include "grading/authoring/stubs.hpp"

#include "grading/definition/python_text.hpp"

namespace optcheck::grading::detail {

namespace {

struct Stub {
  std::string name;
  std::optional<std::string> parameters{};  ///< Nothing if it is never called itself.
  std::vector<std::string> descriptions{};
  std::vector<Stub> methods{};

  bool is_class() const {
    return !methods.empty() || std::isupper(static_cast<unsigned char>(name[0])) != 0;
  }
};

Stub& stub_named(std::vector<Stub>& stubs, const std::string& name) {
  const auto found =
      std::find_if(stubs.begin(), stubs.end(), [&](const Stub& stub) { return stub.name == name; });
  return found != stubs.end() ? *found : stubs.emplace_back(Stub{name});
}

/// From `Name(…)`, `Name(…).method(…)`, `Name.method(…)`, and `one = Name(…)` with `one.method(…)`.
void read_uses(Stub& stub, const Task& task) {
  const std::vector<Token> tokens = tokens_of(task.calling->shown);
  const auto is = [&](std::size_t i, const char* text) {
    return i < tokens.size() && tokens[i].text == text;
  };
  std::set<std::string> instances;
  bool has_method = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if ((tokens[i].text != stub.name && !instances.contains(tokens[i].text)) ||
        (i > 0 && is(i - 1, ".")))
      continue;
    std::size_t next = i + 1;
    if (is(next, "(") && tokens[i].text == stub.name) {
      if (!stub.parameters) stub.parameters = parameters_for(tokens, next);
      next = closing_bracket(tokens, next) + 1;
      if (i >= 2 && is(i - 1, "=") && stub.is_class() && !is(next, "."))
        instances.insert(tokens[i - 2].text);
    }
    if (!is(next, ".") || !is(next + 2, "(")) continue;
    Stub& method = stub_named(stub.methods, tokens[next + 1].text);
    method.parameters = parameters_for(tokens, next + 2);
    if (!contains(method.descriptions, task.description))
      method.descriptions.push_back(task.description);
    has_method = true;
  }
  if (!has_method && stub.name == task.uses[0]) stub.descriptions.push_back(task.description);
}

std::string definition_of(const Stub& stub, const std::string& margin, const std::string& self) {
  const std::string parameters = stub.parameters.value_or("");
  std::string text = fmt::format("{}def {}({}{}{}):\n", margin, stub.name, self,
                                 self.empty() || parameters.empty() ? "" : ", ", parameters);
  if (!stub.descriptions.empty()) {
    const std::string description =
        replaced(replaced(fmt::format("{}", fmt::join(stub.descriptions, "\n")), "\\", "\\\\"),
                 "\"", "\\\"");
    text += fmt::format("{0}    \"\"\"\n{1}{0}    \"\"\"\n", margin,
                        wrapped(description, margin + "    "));
  }
  return text + margin + "    raise NotImplementedError\n";
}

std::string class_of(const Stub& stub) {
  std::vector<std::string> members;
  if (stub.parameters)
    members.push_back(definition_of({"__init__", stub.parameters}, "    ", "self"));
  for (const Stub& method : stub.methods) {
    members.push_back(stub.parameters ? definition_of(method, "    ", "self")
                                      : "    @staticmethod\n" + definition_of(method, "    ", ""));
  }
  return fmt::format("class {}:\n{}", stub.name, fmt::join(members, "\n"));
}

}  // namespace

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

std::string python_stubs(const Assignment& assignment, const std::string& file) {
  std::vector<Stub> stubs;
  for (const Task& task : assignment.tasks) {
    if (task.homework || task.file != file) continue;
    for (const std::string& name : task.uses) {
      Stub& stub = stub_named(stubs, name);
      if (name == task.uses[0] && !task.parameters.empty()) stub.parameters = task.parameters;
      if (task.calling) read_uses(stub, task);
      if (!task.calling && name == task.uses[0]) stub.descriptions.push_back(task.description);
    }
  }
  std::string text = "import numpy as np\n";
  for (const Stub& stub : stubs)
    text += "\n\n" + (stub.methods.empty() ? definition_of(stub, "", "") : class_of(stub));
  return text;
}

std::string cpp_stubs(const Assignment& assignment) {
  std::string text =
      "#include <Eigen/Dense>\n#include <functional>\n#include <stdexcept>\n#include <vector>\n";
  for (const Task& task : assignment.tasks) {
    if (task.homework) continue;
    // The empty comment line keeps a final backslash from swallowing the declaration.
    text += fmt::format("\n{}{}{} {{\n  throw std::logic_error(\"not implemented\");\n}}\n",
                        wrapped(task.description, "// "),
                        trimmed(task.description).ends_with('\\') ? "//\n" : "",
                        replaced(cpp_declaration(*task.kind, task.name), ", const std::function",
                                 ",\n    const std::function"));
  }
  return text;
}

}  // namespace optcheck::grading::detail
