#include "properties/engine/isolate.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <iostream>
#include <system_error>

#include "properties/engine/examine.hpp"
#include "properties/io/json.hpp"

namespace optcheck::properties {

namespace {

using Clock = std::chrono::steady_clock;

struct Worker {
  std::size_t position;
  pid_t pid;
  int pipe;
  Clock::time_point start;
  std::string output{};
};

Result inconclusive(const Claim& claim, std::string reason) {
  return {.id = claim.id, .expected = claim.expected, .reason = std::move(reason)};
}

/// The child's whole life. A hang ends in SIGALRM, since each heartbeat puts the alarm off.
[[noreturn]] void work(const Claim& claim, Settings settings, std::chrono::seconds patience,
                       int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : {SIGALRM, SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGBUS, SIGINT, SIGTERM}) {
    std::signal(signal, SIG_DFL);  // A test framework's handlers would report the crash as theirs.
  }
  dup2(STDERR_FILENO, STDOUT_FILENO);  // What a claim prints must not end up in `--json -`.
  settings.heartbeat = [patience, renewed = Clock::time_point()]() mutable {
    if (const auto now = Clock::now(); now - renewed > std::chrono::milliseconds(100)) {
      alarm(patience.count());
      renewed = now;
    }
  };
  std::string message;
  try {
    message = detail::pack(examine(claim, settings));
  } catch (const std::exception& error) {
    message = detail::pack(inconclusive(claim, error.what()));
  }
  alarm(0);
  for (std::string_view rest = message; !rest.empty();) {
    const ssize_t written = write(pipe, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) _exit(1);
    if (written > 0) rest.remove_prefix(written);
  }
  std::cout.flush();
  std::fflush(nullptr);
  _exit(0);
}

Worker start(std::size_t position, const Claim& claim, const Settings& settings,
             std::chrono::seconds patience) {
  std::cout.flush();
  std::fflush(nullptr);
  std::array<int, 2> ends{};
  const pid_t pid = pipe(ends.data()) == 0 ? fork() : -1;
  if (pid < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (pid == 0) {
    close(ends[0]);
    work(claim, settings, patience, ends[1]);
  }
  close(ends[1]);
  return {position, pid, ends[0], Clock::now()};
}

/// Returns false at the end of the worker's output.
bool read_some(Worker& worker) {
  std::array<char, 1 << 14> block{};
  const ssize_t count = read(worker.pipe, block.data(), block.size());
  if (count > 0) worker.output.append(block.data(), count);
  return count > 0 || (count < 0 && errno == EINTR);
}

std::string cause_of_death(int status, std::chrono::seconds patience) {
  if (!WIFSIGNALED(status)) {
    return fmt::format("the check exited with status {} before its verdict", WEXITSTATUS(status));
  }
  if (WTERMSIG(status) == SIGALRM) {
    return fmt::format("the check hung: one case took more than {} s", patience.count());
  }
  return fmt::format("the check crashed: {}", strsignal(WTERMSIG(status)));
}

Result finish(const Worker& worker, const Claim& claim, std::chrono::seconds patience) {
  close(worker.pipe);
  int status = 0;
  while (waitpid(worker.pid, &status, 0) < 0 && errno == EINTR) {
  }
  if (status == 0 && !worker.output.empty()) return detail::unpack(worker.output);
  Result result = inconclusive(claim, cause_of_death(status, patience));
  result.seconds = std::chrono::duration<double>(Clock::now() - worker.start).count();
  return result;
}

}  // namespace

std::vector<Result> examine_isolated(std::span<const Claim* const> claims, const Settings& settings,
                                     const Isolation& isolation) {
  std::vector<Result> results(claims.size());
  std::vector<Worker> workers;
  for (std::size_t next = 0; next < claims.size() || !workers.empty();) {
    for (; next < claims.size() && std::ssize(workers) < std::max(isolation.jobs, 1); ++next) {
      workers.push_back(start(next, *claims[next], settings, isolation.patience));
    }
    std::vector<pollfd> pipes;
    pipes.reserve(workers.size());
    for (const Worker& worker : workers) pipes.push_back({worker.pipe, POLLIN, 0});
    poll(pipes.data(), pipes.size(), -1);
    for (auto i = std::ssize(workers); i-- > 0;) {
      if (pipes[i].revents == 0 || read_some(workers[i])) continue;
      const std::size_t position = workers[i].position;
      results[position] = finish(workers[i], *claims[position], isolation.patience);
      workers.erase(workers.begin() + i);
      if (isolation.on_result) isolation.on_result(results[position]);
    }
  }
  return results;
}

}  // namespace optcheck::properties
