#include "grading/assignment.hpp"

#ifdef OPTCHECK_HAS_TOML
#include "grading/definition/task_table.hpp"
#endif

namespace optcheck::grading::detail {

#ifndef OPTCHECK_HAS_TOML

Assignment read_assignment(const AssignmentFolder& /*folder*/) {
  throw InputError(
      "this optcheck was built without toml++, so it cannot read an assignment. Install "
      "libtomlplusplus-dev, and build again");
}

#else

namespace {

Limits read_limits(Section section) {
  Limits limits;
  limits.seconds_per_call = section.number("seconds_per_call", limits.seconds_per_call, 0.1, 3600);
  limits.seconds = section.number("seconds", limits.seconds, 0.1, 3600);
  limits.memory_mb = section.number("memory_mb", limits.memory_mb, 64, 1e6);
  limits.output_mb = section.number("output_mb", limits.output_mb, 1, 1e4);
  limits.threads = section.number("threads", limits.threads, 1, 1e3);
  section.require_no_other_keys();
  return limits;
}

/// An answer beside the assignment is not one of its own files.
std::vector<std::string> theorem_files(Section& top, const AssignmentFolder& folder,
                                       const std::string& answer) {
  std::vector<std::string> all = folder.file_names;
  std::erase_if(all, [](const std::string& name) { return !name.ends_with(".thm"); });
  std::vector<std::string> own = all;
  std::erase_if(own, [&](const std::string& name) {
    return name.starts_with('.') || name.starts_with("reference") || name == answer + ".thm";
  });
  own = top.texts("theorems", own);
  for (const std::string& name : own) {
    if (!contains(all, name))
      top.fail("theorems", fmt::format("has '{}', which is no .thm file of this folder", name));
  }
  return own;
}

std::vector<Language> read_languages(Section& top, const Assignment& assignment) {
  const bool has_call = std::any_of(assignment.tasks.begin(), assignment.tasks.end(),
                                    [](const Task& task) { return task.calling.has_value(); });
  const bool needs_python = assignment.adapter || has_call;
  const std::vector<std::string> names{"python", "cpp"};
  std::vector<Language> languages;
  for (const std::string& name :
       top.texts("languages", needs_python ? std::vector{names[0]} : names)) {
    languages.push_back(top.require_one_of("languages", name, names) == 0 ? Language::python
                                                                          : Language::cpp);
  }
  if (languages.empty()) top.fail("languages", "is empty");
  if (needs_python && contains(languages, Language::cpp)) {
    top.fail("languages", fmt::format("has cpp, but {} serves Python only",
                                      has_call ? "a 'call'" : "an adapter"));
  }
  return assignment.has_code() ? languages : std::vector<Language>();
}

/// Tasks that share a function are told apart by what they ask of it.
void label_tasks(std::vector<Task>& tasks) {
  std::map<std::string, int> uses;
  for (const Task& task : tasks) ++uses[task.name];
  std::set<std::string> taken;
  for (Task& task : tasks) {
    const std::string label = !task.label.empty() ? task.label
                              : uses[task.name] == 1 || !task.kind
                                  ? task.name
                                  : fmt::format("{} ({})", task.name, task.kind->name);
    task.label = label;
    for (int copy = 2; !taken.insert(task.label).second; ++copy)
      task.label = fmt::format("{} {}", label, copy);
  }
}

}  // namespace

Assignment read_assignment(const AssignmentFolder& folder) {
  const std::string file = folder.place + "assignment.toml";
  Assignment assignment{.name = folder.name, .toml = folder.read("assignment.toml")};
  toml::table table;
  try {
    table = toml::parse(assignment.toml);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}, line {}: {}", file, error.source().begin.line, error.description()));
  }
  Section top(table, file);
  if (const int format = top.number("format", grading_format, 1, 1e6); format != grading_format) {
    top.fail("format", fmt::format("is {}, and this version of optcheck reads format {}", format,
                                   grading_format));
  }
  assignment.name = top.text("name", assignment.name);
  assignment.title = top.text("title", assignment.name);
  assignment.introduction = top.text("introduction");
  assignment.file = top.text("file", assignment.file);
  top.require_identifier("file", assignment.file);
  if (const std::string adapter = top.text("adapter"); !adapter.empty()) {
    if (adapter != "adapter.py") top.fail("adapter", "must be \"adapter.py\", in the same folder");
    assignment.adapter = folder.read(adapter);
  }
  if (contains(folder.file_names, "starter.py")) assignment.starter = folder.read("starter.py");
  assignment.packages = top.texts("packages", {"scipy"});
  for (const std::string& package : assignment.packages)
    top.require_identifier("packages", package);
  assignment.cases = top.number("cases", assignment.cases, 10, 1e5);
  assignment.accuracy = top.number("accuracy", assignment.accuracy, 1e-12, 1e-2);
  if (const toml::node* const limits = top.find("limits")) {
    if (!limits->is_table()) top.fail("limits", "must be a [limits] table");
    assignment.limits = read_limits({*limits->as_table(), file});
  }

  const std::vector<std::string> theorems = theorem_files(top, folder, assignment.file);
  std::optional<Statements> statements;
  const auto read_statements = [&]() -> const Statements& {
    if (statements) return *statements;
    for (const std::string& name : theorems) assignment.theorems[name] = folder.read(name);
    return statements.emplace(assignment.theorems, folder.place);
  };
  const TaskContext context{assignment, read_visibility(top, "visible"), top.bindings("objects"),
                            read_statements};
  const toml::node* const tasks = top.find("task");
  top.find("languages");
  top.require_no_other_keys();
  if (tasks == nullptr || !tasks->is_array_of_tables())
    top.fail("task", "must be there as one [[task]] table or more");
  for (const toml::node& task : *tasks->as_array())
    assignment.tasks.push_back(read_task({*task.as_table(), file}, context));
  label_tasks(assignment.tasks);
  assignment.languages = read_languages(top, assignment);
  return assignment;
}

#endif

}  // namespace optcheck::grading::detail
