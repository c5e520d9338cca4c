#pragma once

#include <map>

#include "grading/running/conversation.hpp"

namespace optcheck::grading::detail {

/// A submission that is ready to run.
struct Executable {
  Language language;
  Command command;

  /// For each task, by position: what it is known to cost before anything runs.
  std::map<std::size_t, Fault> faults{};

  /// Puts an `error` or `crash` message into words.
  std::function<std::string(const Message&)> explain{};
};

/// Calls a submission's functions, in a process that is started again whenever it has been lost.
class Program {
 public:
  Program(const Sandbox& sandbox, Executable executable, const Limits& limits)
      : sandbox_(sandbox), executable_(std::move(executable)), limits_(limits) {}

  Language language() const { return executable_.language; }

  /// Loads the function of a task, and returns the name that it was found under. Throws a Fault.
  std::string select(std::size_t task);

  /// What the selected function returns. Throws a Fault.
  std::vector<Value> call(std::span<const Value> arguments);

  /// A function that went wrong may have left anything behind, so the next task gets a new process.
  void start_afresh() { conversation_.reset(); }

  /// The last call cost the process its life.
  bool is_lost() const { return !conversation_; }

 private:
  void start();

  /// Sends a request and answers the oracle calls that it leads to, until it gets a reply.
  Message exchange(std::string_view verb, std::span<const Value> values, double seconds);
  void answer(const Message& question, std::span<const Value> oracles);

  const Sandbox& sandbox_;
  Executable executable_;
  Limits limits_;
  std::size_t task_ = 0;
  std::unique_ptr<Conversation> conversation_;
};

}  // namespace optcheck::grading::detail
