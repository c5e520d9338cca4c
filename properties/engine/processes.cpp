#include "properties/engine/processes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <iostream>
#include <list>
#include <system_error>

#include "properties/data/instance.hpp"
#include "properties/engine/watchdog.hpp"

namespace optcheck::properties::detail {

namespace {

constexpr int status_after_exception = 97;

void flush_streams() {
  std::cout.flush();
  std::fflush(nullptr);
}

/// The child's whole life.
[[noreturn]] void do_work(const std::function<std::string()>& work, int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : {SIGALRM, SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGBUS, SIGINT, SIGTERM}) {
    std::signal(signal, SIG_DFL);  // A test framework's handlers would report a crash as theirs.
  }
  dup2(STDERR_FILENO, STDOUT_FILENO);  // What the work prints must not end up in `--json -`.
  std::string message;
  int status = 0;
  try {
    message = work();
  } catch (const std::exception& error) {
    message = error.what();
    status = status_after_exception;
  }
  alarm(0);
  if (!write_all(pipe, message)) status = 1;
  flush_streams();
  _exit(status);
}

class Worker {
 public:
  Worker(std::size_t position, const std::function<std::string()>& work) : position(position) {
    flush_streams();
    std::array<int, 2> ends{};
    pid_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    if (pid_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
    if (pid_ == 0) do_work(work, ends[1]);
    close(ends[1]);
    pipe = ends[0];
  }
  ~Worker() {
    if (pid_ > 0 && kill(pid_, SIGKILL) == 0) finish();
    close(pipe);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Returns false at the end of the output.
  bool read_some() {
    std::array<char, 1 << 14> block{};
    const ssize_t count = read(pipe, block.data(), block.size());
    if (count > 0) output_.append(block.data(), count);
    return count > 0 || (count < 0 && errno == EINTR);
  }

  Ending finish() {
    int status = 0;
    while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
    }
    pid_ = 0;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return {status, std::move(output_), spent.count()};
  }

  std::size_t position;
  int pipe = -1;

 private:
  pid_t pid_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string output_;
};

}  // namespace

bool Ending::threw() const {
  return WIFEXITED(status) && WEXITSTATUS(status) == status_after_exception;
}

const std::string& Ending::value() const {
  if (returned()) return output;
  if (threw()) throw InputError(output);
  throw InputError(
      WIFSIGNALED(status)
          ? fmt::format("a worker process died: {}", strsignal(WTERMSIG(status)))
          : fmt::format("a worker process exited with status {}", WEXITSTATUS(status)));
}

void in_processes(std::size_t count, int jobs, const std::function<std::string(std::size_t)>& work,
                  const std::function<void(std::size_t, const Ending&)>& done) {
  std::list<Worker> workers;
  for (std::size_t next = 0; next < count || !workers.empty();) {
    for (; next < count && std::ssize(workers) < std::max(jobs, 1); ++next) {
      workers.emplace_back(next, [&] { return work(next); });
    }
    std::vector<pollfd> pipes;
    pipes.reserve(workers.size());
    for (const Worker& worker : workers) pipes.push_back({worker.pipe, POLLIN, 0});
    poll(pipes.data(), pipes.size(), -1);
    give_sign_of_life();  // A worker answers for its own time.
    auto worker = workers.begin();
    for (const pollfd& pipe : pipes) {
      if (pipe.revents == 0 || worker->read_some()) {
        ++worker;
      } else {
        done(worker->position, worker->finish());
        worker = workers.erase(worker);
      }
    }
  }
}

int processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

}  // namespace optcheck::properties::detail
