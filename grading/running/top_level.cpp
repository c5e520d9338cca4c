#include "grading/running/top_level.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int most_new_starts = 200;
constexpr double seconds_in_a_hurry = 0.2;

}  // namespace

std::optional<double> TopLevel::begin(const std::string& statement, bool is_needed, double spent) {
  running_.reset();
  const double share = (lost_ + spent) / limits_.seconds;
  if (lost_ + spent > 5 * limits_.seconds + 10 || restarts_ > most_new_starts) {
    lost_ += spent;
    throw Fault(Status::timeout,
                "The file could not be run to its end: too many of its top-level statements are "
                "slow, or fail. Hand it in without the experiments.");
  }
  if (!is_needed && share > 1)
    left_out_.try_emplace(statement, 1, std::string("Earlier experiments had used up the time."));
  if (left_out_.contains(statement)) return std::nullopt;

  double seconds = limits_.seconds_per_call;
  if (is_needed && share < 2) seconds = std::max(seconds, limits_.seconds / 2);
  if (!is_needed && share > 1.0 / 3) seconds = std::min(seconds, seconds_in_a_hurry);
  running_.emplace(statement, seconds);
  return seconds;
}

void TopLevel::leave_out(const std::string& statement, std::vector<Value> cause, double spent) {
  if (cause.size() > 1 && cause[1].text.empty()) cause.pop_back();
  left_out_.insert_or_assign(statement, std::move(cause));
  running_.reset();
  lost_ += spent;
  ++restarts_;
}

bool TopLevel::blame(const Fault& fault, double spent) {
  if (!running_) return false;
  const auto [statement, seconds] = *running_;
  const std::string cause = fault.status == Status::timeout
                                ? fmt::format("It was stopped after {} s.", seconds)
                                : std::string(split(fault.what(), '\n')[0]);
  leave_out(statement, {replaced(cause, " It last printed:", "")}, spent);
  return true;
}

void TopLevel::finish() {
  running_.reset();
  lost_ = 0;
}

}  // namespace optcheck::grading::detail
