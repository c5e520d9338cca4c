#include "grading/running/compiler.hpp"

#include <set>

#include "grading/intake/cpp_text.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int most_compilations = 5;

/// Line n of this imaginary file offers task n − 1 to the harness.
constexpr std::string_view task_list = "the list of tasks";

struct Place {
  std::string file;
  int line;
};

/// An error, and the innermost place that it names in the student's files or the task list.
struct Diagnostic {
  std::string message;
  std::optional<Place> place;
};

std::string tool_named(const std::string& name, const char* package) {
  for (const char* const folder : {"/usr/bin/", "/bin/"}) {
    if (fs::exists(folder + name)) return folder + name;
  }
  throw InputError(fmt::format("a C++ submission needs /usr/bin/{} (Debian: {})", name, package));
}

class Build {
 public:
  Build(const Sources& sources, const Assignment& assignment, const Sandbox& sandbox,
        fs::path folder)
      : original_(sources), assignment_(assignment), sandbox_(sandbox), folder_(std::move(folder)) {
    for (const SourceFile& file : sources.files) {
      if (file.language == Language::cpp) texts_[file.name] = file.text;
    }
    write_new_file(folder_ / "harness.hpp", *embedded_file("harness/harness.hpp"));
    // An autograder bundle compiles its own, since its system is not the one that built this
    // program.
    const char* const object = std::getenv("OPTCHECK_HARNESS_OBJECT");
    write_new_file(folder_ / "runtime.o", object != nullptr
                                              ? read_bytes(object, 64 * megabyte)
                                              : std::string(*embedded_file("harness/runtime.o")));
  }

  /// Returns the error that no repair got rid of.
  std::optional<std::string> run() {
    for (int round = 1;; ++round) {
      const Completed completed = compile_once(original_.translation_units(assignment_));
      if (completed.status == 0) return std::nullopt;
      const std::vector<Diagnostic> errors = diagnostics(completed.output);
      bool is_repaired = false;
      for (const Diagnostic& error : errors) is_repaired = repair(error) || is_repaired;
      if (is_repaired && round < most_compilations) continue;
      if (errors_.empty()) require_working_compiler();
      return !errors_.empty()
                 ? errors_[0]
                 : "It does not compile: " +
                       shortened(errors.empty() ? completed.output : errors[0].message, 1000);
    }
  }

  /// Why a task is known to be lost.
  const std::map<std::size_t, Fault>& faults() const { return faults_; }

  /// A `crash` message holds a cause and the return addresses; an `error`, the number of one that
  /// the compiler reported.
  std::string explain(const Message& message) const {
    if (message.values.empty()) return "";
    if (message.verb == "error" || message.values[0].type == Value::Type::whole) {
      const auto number = number_in<std::size_t>(message.values[0].shown()).value_or(0);
      return number < errors_.size() ? errors_[number] : "";
    }
    Command lookup = tool({tool_named("addr2line", "binutils"), "-e", "program"});
    for (const Value& address : std::span(message.values).subspan(1)) {
      if (address.type == Value::Type::whole && lookup.arguments.size() < 100) {
        lookup.arguments.push_back(
            fmt::format("{:x}", static_cast<unsigned>(std::abs(address.numbers(0, 0)))));
      }
    }
    std::string cause = shortened(message.values[0].text, 1000);
    const std::string lines = sandbox_.run(lookup).output;
    for (const std::string_view line : split(lines, '\n')) {
      if (const auto place = place_in(line); place && place->file != task_list)
        return cause + '\n' + quoted_line(*place);
    }
    return cause;
  }

 private:
  Command tool(std::vector<std::string> arguments) const {
    return {std::move(arguments),
            {"TMPDIR=" + folder_.string()},
            {OPTCHECK_EIGEN_FOLDER},
            folder_,
            true};
  }

  Completed compile_once(const std::vector<std::string>& units) const {
    std::string main = "#include \"harness.hpp\"\n";
    for (const auto& [name, text] : texts_)
      write_new_file(folder_ / "submission" / name, text + '\n');
    for (const std::string& unit : units) main += fmt::format("#include \"submission/{}\"\n", unit);
    main += fmt::format("void optcheck_harness::offer_tasks() {{\n#line 1 \"{}\"\n", task_list);
    for (std::size_t i = 0; i < assignment_.tasks.size(); ++i) {
      const Task& task = assignment_.tasks[i];
      const std::string types =
          task.kind ? fmt::format(", {}", fmt::join(task.kind->cpp_types, ", ")) : "";
      for (const std::string& name :
           faults_.contains(i) || !task.kind ? std::vector<std::string>() : task.names()) {
        main += fmt::format("OPTCHECK_OFFER({}, {}{}); ", i, name, types);
      }
      main += '\n';
    }
    write_new_file(folder_ / "main.cpp", main + "}\n");
    // Without optimisation Eigen compiles fastest and keeps its assertions, and the problems are
    // small.
    return sandbox_.run(
        tool({tool_named("g++", "g++"), "-std=gnu++20", "-O0", "-g1", "-w", "-pipe", "-no-pie",
              "-pthread", "-fmax-errors=50", "-fno-diagnostics-show-caret", "-D_GLIBCXX_ASSERTIONS",
              "-isystem", OPTCHECK_EIGEN_FOLDER, "-Wl,--wrap=main", "main.cpp", "runtime.o", "-o",
              "program"}));
  }

  void require_working_compiler() const {
    if (const Completed empty = compile_once({}); empty.status != 0) {
      throw InputError("the C++ harness does not compile; are g++ and libeigen3-dev installed?\n" +
                       shortened(empty.output, 1000));
    }
  }

  /// Reads "…submission/FILE:LINE" or "…the list of tasks:LINE".
  std::optional<Place> place_in(std::string_view line) const {
    const auto number_after = [&](const std::string& marker) -> std::optional<int> {
      const std::size_t at = line.find(marker + ':');
      if (at == std::string_view::npos) return std::nullopt;
      const std::string_view rest = line.substr(at + marker.size() + 1);
      return number_in<int>(rest.substr(0, rest.find_first_not_of("0123456789")));
    };
    for (const auto& [name, text] : texts_) {
      if (const auto number = number_after("submission/" + name)) return Place{name, *number};
    }
    const auto number = number_after(std::string(task_list));
    return number ? std::optional(Place{std::string(task_list), *number}) : std::nullopt;
  }

  std::vector<Diagnostic> diagnostics(std::string_view output) const {
    std::vector<Diagnostic> errors;
    std::optional<Place> required_from;
    for (const std::string_view line : split(output, '\n')) {
      if (line.find("In instantiation of") != std::string_view::npos) required_from.reset();
      if (!required_from && line.find("required from") != std::string_view::npos)
        required_from = place_in(line);
      const std::size_t at = std::min(line.find("error: "), line.find("undefined reference"));
      if (at == std::string_view::npos || line.starts_with("collect2")) continue;
      const std::optional<Place> own = place_in(line.substr(0, at));
      errors.push_back({shortened(line.substr(at), 400), own ? own : required_from});
    }
    return errors;
  }

  std::string quoted_line(const Place& place) const {
    const auto lines = split(original_.named(place.file).text, '\n');
    const bool exists = place.line >= 1 && place.line <= std::ssize(lines);
    return fmt::format("{}, line {}: {}", place.file, place.line,
                       exists ? shortened(trimmed(lines[place.line - 1]), 200) : "");
  }

  /// Returns whether anything changed.
  bool repair(const Diagnostic& error) {
    if (!error.place) return false;
    if (error.place->file == task_list) {
      const Fault fault(Status::error, !errors_.empty()
                                           ? errors_[0]
                                           : "The function cannot be called: " + error.message);
      return faults_.try_emplace(error.place->line - 1, fault).second;
    }
    const std::string report =
        fmt::format("It does not compile: {}\n{}", error.message, quoted_line(*error.place));
    std::string& text = texts_.at(error.place->file);
    const std::string before = std::exchange(
        text, without_definition_at(
                  text, error.place->line,
                  fmt::format("::optcheck_harness::did_not_compile({});", errors_.size())));
    if (text == before) return false;
    errors_.push_back(report);
    for (std::size_t i = 0; i < assignment_.tasks.size(); ++i) {
      for (const std::string& name : assignment_.tasks[i].names()) {
        if (defines_in_cpp(before, name) && !defines_in_cpp(text, name))
          faults_.try_emplace(i, Status::error, report);
      }
    }
    return true;
  }

  const Sources& original_;
  const Assignment& assignment_;
  const Sandbox& sandbox_;
  fs::path folder_;
  std::map<std::string, std::string> texts_;
  std::vector<std::string> errors_;
  std::map<std::size_t, Fault> faults_;
};

}  // namespace

Executable compile(const Sources& sources, const Assignment& assignment, const Sandbox& sandbox,
                   const fs::path& folder) {
  const auto build = std::make_shared<Build>(sources, assignment, sandbox, folder);
  if (const auto error = build->run()) throw Fault(Status::error, *error);
  return {Language::cpp,
          {{folder / "program"},
           {"MALLOC_ARENA_MAX=1"},
           {},
           folder,
           false,
           assignment.limits.memory_mb},
          build->faults(),
          [build](const Message& message) { return build->explain(message); }};
}

}  // namespace optcheck::grading::detail
