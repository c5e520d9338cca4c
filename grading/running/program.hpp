#pragma once

#include <map>

#include "grading/running/conversation.hpp"
#include "grading/running/top_level.hpp"

namespace optcheck::grading::detail {

/// A submission that is ready to run.
struct Executable {
  Language language;
  Command command;

  /// For each task, by position: what it is known to cost before anything runs.
  std::map<std::size_t, Fault> faults{};

  /// Puts an `error` or `crash` message into words.
  std::function<std::string(const Message&)> explain{};

  /// An adapter or a declared call runs beside the student's code, and may report itself `broken`.
  bool has_lecturers_code = false;
};

/// Calls a submission's functions, in a process that is started again whenever it has been lost.
class Program {
 public:
  Program(const Sandbox& sandbox, Executable executable, const Limits& limits)
      : sandbox_(sandbox),
        executable_(std::move(executable)),
        limits_(limits),
        top_level_(limits) {}

  Language language() const { return executable_.language; }

  struct Selected {
    std::string name;       ///< That the function was found under.
    std::string omissions;  ///< Statements that were left out, and that it may depend on.
  };

  /// Loads the function of a task. Throws a Fault.
  Selected select(std::size_t task);

  /// What the student should know of how their file was run.
  const std::vector<std::string>& notes() const { return notes_; }

  /// What the selected function returns. Throws a Fault.
  std::vector<Value> call(std::span<const Value> arguments);

  /// A function that went wrong may have left anything behind, so the next task gets a new process.
  void start_afresh() { conversation_.reset(); }

  /// The last call cost the process its life.
  bool is_lost() const { return !conversation_; }

 private:
  void start();

  /// Nothing if a statement had to be left out, and the process with it.
  std::optional<Message> load(std::size_t task);
  Message follow_statements(double since);
  void add_note(const std::string& note);

  /// The next message, once the oracle calls before it are answered.
  Message receive(std::span<const Value> oracles);
  void answer(const Message& question, std::span<const Value> oracles);

  const Sandbox& sandbox_;
  Executable executable_;
  Limits limits_;
  TopLevel top_level_;
  std::vector<std::string> notes_;
  std::size_t task_ = 0;
  std::unique_ptr<Conversation> conversation_;
};

}  // namespace optcheck::grading::detail
