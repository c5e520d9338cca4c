#include "grading/running/python.hpp"

#include <csignal>
#include <nlohmann/json.hpp>

#include "grading/intake/archive.hpp"
#include "properties/io/json_text.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr const char* system_python = "/usr/bin/python3";
constexpr int status_of_broken_assignment = 3;

constexpr const char* python_survey = R"(
import sys
sys.path[:] = [entry for entry in sys.path if entry]
import importlib.util, json, os
assert sys.version_info >= (3, 8), "Python 3.8 or later is needed"
PRELUDE
print(json.dumps({
    "executable": sys.executable,
    "path": [entry for entry in sys.path if os.path.isabs(entry)],
    "prefixes": [sys.prefix, sys.base_prefix],
    "absent": [name for name in sys.argv[1:] if importlib.util.find_spec(name) is None]}))
)";

std::string last_line(std::string_view output) {
  return std::string(split(trimmed(output), '\n').back());
}

struct Interpreter {
  Command command;
  std::vector<std::string> absent;  ///< Of the packages that were asked about.

  bool reads_notebooks() const {
    return !contains(absent, "nbformat") && !contains(absent, "IPython");
  }
};

/// Throws InputError, which names it, unless it is a Python in which `prelude` runs.
Interpreter interpreter_at(const std::string& candidate, const std::vector<std::string>& packages,
                           const std::string& prelude) {
  Command survey{
      {candidate, "-c", replaced(python_survey, "PRELUDE", prelude), "nbformat", "IPython"}};
  survey.arguments.insert(survey.arguments.end(), packages.begin(), packages.end());
  const Completed completed = Sandbox::none().run(survey);
  const Json facts = parse_message(last_line(completed.output));
  if (completed.status != 0 || !facts.contains("absent")) {
    throw InputError(
        fmt::format("{}: {}", candidate,
                    completed.output.empty() ? "it is not Python" : last_line(completed.output)));
  }
  const std::vector<std::string> path = facts["path"];
  Command command{
      {facts["executable"].get<std::string>(), "-B", "-X", "utf8", "-X", "faulthandler"},
      {fmt::format("PYTHONPATH={}", fmt::join(path, ":")), "PYTHONHASHSEED=0",
       "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1", "MALLOC_ARENA_MAX=1",
       "JOBLIB_MULTIPROCESSING=0"},
      {path.begin(), path.end()}};
  for (const std::string prefix : facts["prefixes"]) {
    for (const char* const part : {"bin", "lib", "lib64", "pyvenv.cfg"})
      command.readable.push_back(fs::path(prefix) / part);
  }
  return {command, facts["absent"]};
}

std::optional<Command> notebook_reader_beside(const Interpreter& chosen) try {
  const Interpreter reader =
      chosen.reads_notebooks() ? chosen : interpreter_at(system_python, {}, "");
  return reader.reads_notebooks() ? std::optional(reader.command) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

/// A zip of its bytecode, which a process starts from sooner than from the sources.
std::string compiled_harness(const std::string& python) {
  constexpr std::string_view prefix = "harness/";
  const ScratchFolder folder;
  std::vector<ZipEntry> entries;
  for (const auto& [name, contents] : embedded_files()) {
    if (!name.starts_with(prefix) || !name.ends_with(".py")) continue;
    write_new_file(folder.path() / name.substr(prefix.size()), contents);
    entries.push_back({std::string(name.substr(prefix.size())) + 'c', ""});
  }
  const Completed compiled =
      Sandbox::none().run({{python, "-I", "-m", "compileall", "-bq", folder.path()}});
  if (compiled.status != 0)
    throw InputError(fmt::format("{} cannot compile the harness: {}", python, compiled.output));
  for (ZipEntry& entry : entries) entry.contents = read_bytes(folder.path() / entry.name, megabyte);
  return zipped(entries);
}

/// For each of the student's names that the task uses: the file, and the names to look for there.
Json plan_for(const Task& task, const Sources& sources) {
  Json plan{{"uses", Json::array()}, {"adapter", task.is_adapted ? task.kind->name : ""}};
  if (task.homework) return plan;
  for (const std::string& name : task.uses) {
    const Task one{.name = name,
                   .aliases = name == task.uses[0] ? task.aliases : std::vector<std::string>(),
                   .uses = {name}};
    plan["uses"].push_back({{"file", sources.files.empty() ? "" : sources.file_for(one).name},
                            {"names", one.names()}});
  }
  if (!task.calling) return plan;
  const std::vector<std::string>& parameters = task.kind->parameters;
  Json inputs = Json::object();
  for (const auto& [spelling, input] : task.calling->inputs)
    inputs[spelling] = std::find(parameters.begin(), parameters.end(), input) - parameters.begin();
  Json results = Json::object();
  for (const auto& [role, variable] : task.calling->results)
    results[std::string(name(role))] = variable;
  plan["call"] = {{"script", task.calling->script},
                  {"place", task.calling->place},
                  {"inputs", inputs},
                  {"results", results}};
  return plan;
}

}  // namespace

std::optional<std::string> Python::adopt(const std::string& candidate) try {
  const Interpreter found = interpreter_at(candidate, assignment_.packages, "import numpy");
  command_ = found.command;
  command_.memory_mb = assignment_.limits.memory_mb;
  absent_packages_ = found.absent;
  std::erase_if(absent_packages_,
                [&](const std::string& name) { return !contains(assignment_.packages, name); });
  notebook_reader_ = notebook_reader_beside(found);
  return std::nullopt;
} catch (const InputError& error) {
  return error.what();
}

Python::Python(const std::optional<std::string>& given, const Assignment& assignment,
               const Sandbox& sandbox)
    : assignment_(assignment), sandbox_(sandbox) {
  std::vector<std::string> candidates;
  if (given) {
    candidates = given->find('/') == std::string::npos ? programs_named(*given)
                                                       : std::vector{fs::absolute(*given).string()};
    if (candidates.empty())
      throw InputError(fmt::format("--python: there is no program '{}'", *given));
    candidates.resize(1);
  } else {
    for (const char* const name : {"python3", "python"}) {
      for (const std::string& program : programs_named(name)) candidates.push_back(program);
    }
    candidates.emplace_back(system_python);
  }
  std::string causes;
  if (std::none_of(candidates.begin(), candidates.end(), [&](const std::string& candidate) {
        const auto cause = adopt(candidate);
        causes += "\n  " + cause.value_or("");
        return !cause;
      })) {
    throw InputError("no Python imports NumPy. Install python3-numpy, or name one with --python" +
                     causes);
  }

  harness_ = compiled_harness(command_.arguments[0]);
  const ScratchFolder folder;
  Command trial = prepare({}, folder.path()).command;
  trial.arguments.emplace_back("--self-test");
  if (const Completed completed = sandbox.run(trial); completed.status != 0) {
    if (completed.status == status_of_broken_assignment)
      throw InputError(std::string(trimmed(completed.output)));
    if (completed.status == 128 + SIGPROF) {
      throw InputError(fmt::format(
          "memory_mb = {} is too little for NumPy's linear algebra; raise it under [limits]",
          assignment.limits.memory_mb));
    }
    throw InputError(
        fmt::format("{} cannot run the harness{} under the sandbox's limits (memory_mb = {}):\n{}",
                    command_.arguments[0], assignment.adapter ? " and the adapter" : "",
                    assignment.limits.memory_mb, trimmed(completed.output)));
  }
}

std::map<std::string, std::string> Python::translate_notebooks(const Sources& sources,
                                                               const fs::path& folder) const {
  std::map<std::string, std::string> translations;
  for (const SourceFile& file : sources.files) {
    if (!file.name.ends_with(".ipynb")) continue;
    const std::string stem = fmt::format("notebooks/{}", translations.size());
    write_new_file(folder / (stem + ".ipynb"), file.for_interpreter);
    translations.emplace(file.name, stem + ".json");
  }
  if (translations.empty()) return translations;
  if (!notebook_reader_) {
    const auto is_in_notebook = [&](const Task& task) {
      return sources.file_for(task).name.ends_with(".ipynb");
    };
    if (std::none_of(assignment_.tasks.begin(), assignment_.tasks.end(), is_in_notebook)) return {};
    throw InputError("a submission is a notebook. Install python3-nbformat and python3-ipython");
  }
  Command reader = *notebook_reader_;
  reader.folder = folder / "notebooks";
  reader.is_tool = true;
  reader.arguments.insert(
      reader.arguments.end(),
      {"-c", std::string(embedded_file("harness/read_notebooks.py").value()), reader.folder});
  if (const Completed completed = sandbox_.run(reader); completed.status != 0) {
    if (completed.status > 128)
      throw Fault(Status::error,
                  "Its notebook cannot be read within the limits on time and memory.");
    throw InputError(fmt::format("{} cannot read the notebooks beside {}: {}", reader.arguments[0],
                                 sources.files[0].name, last_line(completed.output)));
  }
  return translations;
}

Executable Python::prepare(const Sources& sources, const fs::path& folder) const {
  write_new_file(folder / "harness.zip", harness_);
  for (const SourceFile& file : sources.files) {
    if (file.language == Language::python)
      write_new_file(folder / "submission" / file.name, file.for_interpreter);
  }
  fs::create_directories(folder / "submission");
  if (assignment_.adapter) write_new_file(folder / "adapter.py", *assignment_.adapter);
  Json plan = Json::array();
  bool has_lecturers_code = false;
  for (const Task& task : assignment_.tasks) {
    plan.push_back(plan_for(task, sources));
    has_lecturers_code = has_lecturers_code || task.is_adapted || task.calling;
  }
  write_new_file(folder / "plan.json",
                 dump({{"tasks", plan}, {"notebooks", translate_notebooks(sources, folder)}}));

  Executable executable{Language::python, command_};
  executable.has_lecturers_code = has_lecturers_code;
  executable.command.folder = folder;
  executable.command.arguments.insert(executable.command.arguments.end(),
                                      {folder / "harness.zip", folder});
  executable.explain = [this](const Message& error) { return explain(error); };
  return executable;
}

std::string Python::outline_of(const SourceFile& file, const fs::path& folder) const {
  write_new_file(folder / "code", file.text);
  Command reader = command_;
  reader.folder = folder;
  reader.is_tool = true;
  reader.arguments.insert(
      reader.arguments.end(),
      {"-c", std::string(embedded_file("harness/outline.py").value()), folder / "code"});
  const Completed completed = sandbox_.run(reader);
  if (completed.status != 0)
    throw InputError(fmt::format("{} cannot be read: {}", file.name, last_line(completed.output)));
  return read_text(folder / "code.json", megabyte);
}

/// The submission may have spoilt the import itself, so it is tried again without that.
void Python::require_importable(const std::string& module) const {
  const std::vector<std::string_view> parts = split(module, '.');
  if (!contains(assignment_.packages, parts[0]) ||
      !std::all_of(parts.begin(), parts.end(), is_identifier))
    return;
  const ScratchFolder folder;
  Command trial = command_;
  trial.folder = folder.path();
  trial.arguments.insert(trial.arguments.end(), {"-c", "import " + module});
  const Completed completed = sandbox_.run(trial);
  const std::string cause = last_line(completed.output);
  if (completed.status == 0 ||
      cause.starts_with(fmt::format("ModuleNotFoundError: No module named '{}.", parts[0])))
    return;
  throw InputError(
      fmt::format("a submission imports {}, which the assignment allows and {} cannot import: {}",
                  module, command_.arguments[0], cause));
}

/// The message holds a text, and the name of the module if one could not be imported.
std::string Python::explain(const Message& error) const {
  if (error.values.size() > 1 && contains(absent_packages_, error.values[1].text)) {
    throw InputError(
        fmt::format("a submission imports {0}, which the assignment allows and {1} lacks. "
                    "Install python3-{0}, or name another Python with --python",
                    error.values[1].text, command_.arguments[0]));
  }
  if (error.values.size() > 1) require_importable(error.values[1].text);
  return error.values.empty() ? "" : shortened(error.values[0].text, 2000);
}

}  // namespace optcheck::grading::detail
