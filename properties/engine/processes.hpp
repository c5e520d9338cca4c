#pragma once

#include <functional>
#include <string>

namespace optcheck::properties::detail {

/// How a piece of work ended.
struct Ending {
  int status;          ///< As waitpid gives it.
  std::string output;  ///< What the work returned, or the message of what it threw.
  double seconds;

  bool returned() const { return status == 0 && !output.empty(); }
  bool threw() const;

  /// What the work returned. Throws InputError with the cause if it did not return.
  const std::string& value() const;
};

/// Does work(0) … work(count − 1), each in a process of its own and `jobs` at a time. `done` is
/// called in this process as each ends. The work must return a text that is not empty.
void in_processes(std::size_t count, int jobs, const std::function<std::string(std::size_t)>& work,
                  const std::function<void(std::size_t, const Ending&)>& done);

/// How many this process may use.
int processors();

/// Returns false if the other end has gone.
bool write_all(int descriptor, std::string_view bytes);

}  // namespace optcheck::properties::detail
