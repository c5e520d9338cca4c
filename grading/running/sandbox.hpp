#pragma once

#include <sys/types.h>

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

/// A process to start.
struct Command {
  std::vector<std::string> arguments;  ///< The first is a full path.
  std::vector<std::string> environment{};
  std::vector<fs::path> readable{};  ///< Beyond the system's programs and libraries.
  fs::path folder{};                 ///< The submission's own.

  /// A compiler may start processes, and write to the folder. A student's code may do neither.
  bool is_tool = false;
  int memory_mb = 4096;
};

/// A process that is killed with the object.
class Process {
 public:
  Process(pid_t pid, int output) : pid_(pid), output_(output) {}
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// Its standard output and error. Reading does not block.
  int output() const { return output_; }

  /// Gives it a moment to end by itself, and returns its status as a shell would.
  int end(int milliseconds);

 private:
  pid_t pid_;
  int output_;
};

struct Completed {
  int status;  ///< 128 + the signal, if one ended it.
  std::string output;
};

/// Where students' code runs.
class Sandbox {
 public:
  /// With bubblewrap. `secrets` stay hidden even if they lie inside a readable folder. Throws
  /// InputError if bubblewrap cannot start.
  explicit Sandbox(const std::vector<fs::path>& secrets);

  /// With the limits and the ban on processes and sockets alone. Root becomes `nobody`.
  static Sandbox without_bubblewrap() { return {Confinement::limits}; }

  /// For looking at the grader's own tools.
  static Sandbox none() { return {Confinement::none}; }

  /// `channel` becomes the process's descriptor 3.
  std::unique_ptr<Process> start(const Command& command, int channel = -1) const;

  /// Waits two minutes at most, and keeps the first megabyte of the output.
  Completed run(const Command& command) const;

 private:
  enum class Confinement { none, limits, bubblewrap };
  Sandbox(Confinement confinement) : confinement_(confinement) {}

  std::vector<std::string> bubblewrap_arguments(const Command& command) const;
  [[noreturn]] void become(const Command& command, int output, int channel) const;

  Confinement confinement_;
  std::string bubblewrap_;
  std::vector<fs::path> secrets_;
  std::vector<std::string> extras_;  ///< Mounts that not every version and container allows.
};

/// Every program of that name on PATH, in order.
std::vector<std::string> programs_named(const std::string& name);

}  // namespace optcheck::grading::detail
