#include "properties/engine/watchdog.hpp"

#include <sys/time.h>

#include <csignal>
#include <ctime>

namespace optcheck::properties::detail {

namespace {

constexpr double seconds_between_looks = 0.5;

volatile std::sig_atomic_t has_given_sign = 0;
double seconds_allowed = 0;
double seconds_without_sign = 0;
double computed_at_last_look = 0;

double seconds_computed() {
  timespec spent{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &spent);
  return static_cast<double>(spent.tv_sec) + static_cast<double>(spent.tv_nsec) / 1e9;
}

void look_for_sign(int signal) {
  const double computed = seconds_computed() - computed_at_last_look;
  computed_at_last_look += computed;
  const bool has_slept = computed < seconds_between_looks / 500;
  seconds_without_sign += has_slept ? seconds_between_looks : computed;
  if (has_given_sign != 0) seconds_without_sign = 0;
  has_given_sign = 0;
  if (seconds_without_sign < seconds_allowed) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void watch_for_hang(std::chrono::seconds patience) {
  seconds_allowed = static_cast<double>(patience.count());
  seconds_without_sign = 0;
  computed_at_last_look = seconds_computed();
  std::signal(SIGALRM, look_for_sign);
  const timeval period{0, static_cast<long>(seconds_between_looks * 1e6)};
  const itimerval timer{period, period};
  if (patience.count() > 0) setitimer(ITIMER_REAL, &timer, nullptr);
}

void give_sign_of_life() { has_given_sign = 1; }

}  // namespace optcheck::properties::detail
