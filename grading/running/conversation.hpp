#pragma once

#include <chrono>

#include "grading/running/sandbox.hpp"
#include "grading/running/value.hpp"

namespace optcheck::grading::detail {

/// A running student's process, and the watch on its limits.
///
/// Its time is what it has spent computing or asleep. Waiting for a processor or for the grader
/// does not count, so a mark does not depend on the load of the machine.
class Conversation {
 public:
  Conversation(const Sandbox& sandbox, const Command& command, const Limits& limits);
  ~Conversation();
  Conversation(const Conversation&) = delete;
  Conversation& operator=(const Conversation&) = delete;

  /// Counts its time and output from 0 again.
  void begin_task();
  void begin_call(double seconds_allowed);

  /// These throw a Fault if it ends, breaks a limit or talks nonsense. It is then of no more use.
  void send(std::string_view verb, std::span<const Value> values);
  Message receive();

  /// The end of what it has printed.
  std::string last_words();

  /// Since it started. Once it has ended, what was last seen.
  double seconds_spent();

 private:
  using Clock = std::chrono::steady_clock;

  void read_channel(int flags);
  void read_output();
  void look_at_process(bool is_silent);
  [[noreturn]] void report_end();

  Limits limits_;
  int channel_ = -1;
  std::unique_ptr<Process> process_;
  pid_t student_ = 0;  ///< Behind bubblewrap. The kernel names it with each message.
  std::string received_;

  bool output_is_open_ = true;
  std::size_t printed_ = 0;
  std::string last_printed_;

  double computing_ = 0;
  double asleep_ = 0;
  double task_start_ = 0;
  double call_start_ = 0;
  double call_allowed_ = 0;
  Clock::time_point call_began_;
  Clock::time_point next_look_ = Clock::now();
};

}  // namespace optcheck::grading::detail
