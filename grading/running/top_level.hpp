#pragma once

#include <map>

#include "grading/running/value.hpp"

namespace optcheck::grading::detail {

/// Shares out time among the top-level statements of a Python submission, and remembers from one
/// process to the next those that must be left out. Times are as a Conversation counts them.
class TopLevel {
 public:
  explicit TopLevel(const Limits& limits) : limits_(limits) {}

  /// The seconds that a statement may take, when its process has been loading for `spent`. Nothing
  /// if it is left out. Throws a Fault once loading has gone on for too long.
  std::optional<double> begin(const std::string& statement, bool is_needed, double spent);

  /// The cause, and the module if one was absent.
  const std::vector<Value>& why_left_out(const std::string& statement) const {
    return left_out_.at(statement);
  }

  /// Its process is given up, after `spent`.
  void leave_out(const std::string& statement, std::vector<Value> cause, double spent);

  /// Leaves out the statement that was running. Returns false if none was.
  bool blame(const Fault& fault, double spent);

  /// The file has been run to its end.
  void finish();

 private:
  Limits limits_;
  std::map<std::string, std::vector<Value>> left_out_;
  std::optional<std::pair<std::string, double>> running_;  ///< With its allowance.
  double lost_ = 0;                                        ///< In the processes that were given up.
  int restarts_ = 0;
};

}  // namespace optcheck::grading::detail
