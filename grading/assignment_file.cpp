#include "grading/assignment.hpp"

#ifdef OPTCHECK_HAS_TOML
#include <toml++/toml.h>
#endif

namespace optcheck::grading::detail {

#ifndef OPTCHECK_HAS_TOML

Assignment read_assignment(const std::string& /*file*/, const std::string& /*folder_name*/,
                           const FileReader& /*read*/) {
  throw InputError(
      "this optcheck was built without toml++, so it cannot read an assignment. Install "
      "libtomlplusplus-dev, and build again");
}

#else

namespace {

/// A table whose keys must all be asked for, so that a misspelt one is an error and not a default.
class Section {
 public:
  Section(const toml::table& table, std::string file) : table_(table), file_(std::move(file)) {}

  [[noreturn]] void fail(const std::string& key, const std::string& rule) const {
    const toml::node* const node = table_.get(key);
    throw InputError(fmt::format(
        "{}, line {}: '{}' {}", file_,
        std::max(1U, (node != nullptr ? *node : table_).source().begin.line), key, rule));
  }

  const toml::node* find(const std::string& key) {
    asked_.push_back(key);
    return table_.get(key);
  }

  std::string text(const std::string& key, const std::string& otherwise) {
    const toml::node* const node = find(key);
    if (node != nullptr && !node->is_string()) fail(key, "must be a text in quotes");
    return node != nullptr ? node->as_string()->get() : otherwise;
  }

  template <class Number>
  Number number(const std::string& key, Number otherwise, double lowest, double highest) {
    const toml::node* const node = find(key);
    if (node == nullptr) return otherwise;
    const double value = node->is_number() ? node->value_or(lowest - 1) : lowest - 1;
    if (!(value >= lowest && value <= highest) || static_cast<Number>(value) != value) {
      fail(key, fmt::format("must be a {}number from {} to {}",
                            std::is_integral_v<Number> ? "whole " : "", lowest, highest));
    }
    return static_cast<Number>(value);
  }

  std::vector<std::string> texts(const std::string& key, std::vector<std::string> otherwise) {
    const toml::node* const node = find(key);
    if (node == nullptr) return otherwise;
    const toml::array* const list = node->as_array();
    if (list == nullptr || !(list->empty() || list->is_homogeneous<std::string>()))
      fail(key, "must be a list of texts in quotes");
    otherwise.clear();
    for (const toml::node& item : *list) otherwise.push_back(item.as_string()->get());
    return otherwise;
  }

  /// Returns its position among them.
  std::size_t require_one_of(const std::string& key, const std::string& value,
                             const std::vector<std::string>& allowed) const {
    if (!contains(allowed, value)) {
      fail(key, fmt::format("has '{}', which is not one of {}{}", value, fmt::join(allowed, ", "),
                            did_you_mean(value, allowed)));
    }
    return std::find(allowed.begin(), allowed.end(), value) - allowed.begin();
  }

  void require_identifier(const std::string& key, const std::string& name) const {
    if (name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ||
        !std::all_of(name.begin(), name.end(), is_identifier_character)) {
      fail(key,
           fmt::format("has '{}', but it must be a name of Latin letters, digits and '_'", name));
    }
  }

  void require_no_other_keys() const {
    for (const auto& [key, node] : table_) {
      if (!contains(asked_, key.str()))
        fail(std::string(key.str()), "is not a known key" + did_you_mean(key.str(), asked_));
    }
  }

 private:
  const toml::table& table_;
  std::string file_;
  std::vector<std::string> asked_;
};

std::vector<std::string> names_of(const auto& items) {
  std::vector<std::string> names(items.size());
  std::transform(items.begin(), items.end(), names.begin(),
                 [](const auto& item) { return item.name; });
  return names;
}

std::string read_visibility(Section& section, const std::string& otherwise) {
  std::string visibility = section.text("visibility", otherwise);
  section.require_one_of("visibility", visibility,
                         {"visible", "hidden", "after_due_date", "after_published"});
  return visibility;
}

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

Task read_task(Section section, const std::string& visibility, const Assignment& assignment) {
  Task task{section.text("name", ""), section.texts("aliases", {})};
  for (const std::string& name : task.names()) {
    const char* const key = name == task.name ? "name" : "aliases";
    section.require_identifier(key, name);
    for (const Task& earlier : assignment.tasks) {
      if (contains(earlier.names(), name))
        section.fail(key, fmt::format("has '{}', which an earlier task has too", name));
    }
  }
  task.kind = &task_kinds()[section.require_one_of("kind", section.text("kind", task.name),
                                                   names_of(task_kinds()))];
  const std::vector<std::string> known_laws = names_of(task.kind->laws);
  for (const std::string& law : section.texts("laws", known_laws)) {
    task.laws.push_back(&task.kind->laws[section.require_one_of("laws", law, known_laws)]);
  }
  if (task.laws.empty()) section.fail("laws", "is empty, so every answer would pass");
  task.points = section.number("points", task.points, 0, 1e4);
  task.visibility = read_visibility(section, visibility);
  task.description = section.text("description", task.kind->description);
  task.is_adapted = section.find("parameters") != nullptr;
  task.parameters =
      section.text("parameters", fmt::format("{}", fmt::join(task.kind->parameters, ", ")));
  if (task.is_adapted && !assignment.adapter)
    section.fail("parameters", "needs an 'adapter' that maps them onto those of the kind");
  section.require_no_other_keys();
  return task;
}

}  // namespace

Assignment read_assignment(const std::string& file, const std::string& folder_name,
                           const FileReader& read) {
  Assignment assignment{.name = folder_name, .toml = read("assignment.toml")};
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
  assignment.introduction = top.text("introduction", "");
  assignment.file = top.text("file", assignment.file);
  top.require_identifier("file", assignment.file);
  if (const std::string adapter = top.text("adapter", ""); !adapter.empty()) {
    if (adapter != "adapter.py") top.fail("adapter", "must be \"adapter.py\", in the same folder");
    assignment.adapter = read(adapter);
  }
  const std::vector<std::string> languages{"python", "cpp"};
  for (const std::string& language :
       top.texts("languages", assignment.adapter ? std::vector{languages[0]} : languages)) {
    assignment.languages.push_back(top.require_one_of("languages", language, languages) == 0
                                       ? Language::python
                                       : Language::cpp);
  }
  if (assignment.languages.empty()) top.fail("languages", "is empty");
  if (assignment.adapter && contains(assignment.languages, Language::cpp))
    top.fail("languages", "has cpp, but an adapter serves Python only");
  assignment.packages = top.texts("packages", {"scipy"});
  for (const std::string& package : assignment.packages)
    top.require_identifier("packages", package);
  assignment.cases = top.number("cases", assignment.cases, 10, 1e5);
  assignment.accuracy = top.number("accuracy", assignment.accuracy, 1e-12, 1e-2);
  if (const toml::node* const limits = top.find("limits")) {
    if (!limits->is_table()) top.fail("limits", "must be a [limits] table");
    assignment.limits = read_limits({*limits->as_table(), file});
  }
  const std::string visibility = read_visibility(top, "visible");
  const toml::node* const tasks = top.find("task");
  top.require_no_other_keys();
  if (tasks == nullptr || !tasks->is_array_of_tables())
    top.fail("task", "must be there as one [[task]] table or more");
  for (const toml::node& task : *tasks->as_array()) {
    assignment.tasks.push_back(read_task({*task.as_table(), file}, visibility, assignment));
  }
  return assignment;
}

#endif

}  // namespace optcheck::grading::detail
