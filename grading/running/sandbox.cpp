#include "grading/running/sandbox.hpp"

#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fstream>

#include "grading/running/system_calls.hpp"

namespace optcheck::grading::detail {

namespace {

constexpr int channel_descriptor = 3;
constexpr int filter_descriptor = 4;
constexpr uid_t nobody = 65534;
constexpr std::size_t scratch_bytes = 64 * megabyte;

constexpr std::array system_folders{"/bin",
                                    "/lib",
                                    "/lib64",
                                    "/usr/bin",
                                    "/usr/include",
                                    "/usr/lib",
                                    "/usr/lib64",
                                    "/usr/libexec",
                                    "/usr/local/include",
                                    "/usr/local/lib",
                                    "/usr/share",
                                    "/etc/alternatives",
                                    "/etc/ld.so.cache"};

bool lies_in(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

/// In the child, before it has become the command.
void require_done(bool done, const char* what) {
  if (done) return;
  dprintf(STDERR_FILENO, "cannot %s: %s\n", what, std::strerror(errno));
  _exit(126);
}

void set_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_max, most);
  require_done(setrlimit(resource, &limit) == 0, "set a limit");
}

/// Leaves the child with no descriptor but these.
void arrange_descriptors(int output, int channel) {
  constexpr int out_of_the_way = 10;
  output = fcntl(output, F_DUPFD, out_of_the_way);
  channel = fcntl(channel, F_DUPFD, out_of_the_way);
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  dup2(channel < 0 ? STDIN_FILENO : channel, channel_descriptor);
  closefrom(filter_descriptor);
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](auto& word) { return word.data(); });
  return pointers;
}

}  // namespace

Process::~Process() {
  if (pid_ > 0) end(0);
  close(output_);
}

int Process::end(int milliseconds) {
  siginfo_t ended{};
  for (; milliseconds > 0 && ended.si_pid == 0; --milliseconds) {
    waitid(P_PID, pid_, &ended, WEXITED | WNOHANG | WNOWAIT);
    usleep(1000);
  }
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

Sandbox::Sandbox(const std::vector<fs::path>& secrets) : confinement_(Confinement::bubblewrap) {
  for (const fs::path& secret : secrets)
    secrets_.push_back(fs::weakly_canonical(fs::absolute(secret)));
  const std::vector<std::string> found = programs_named("bwrap");
  Completed trial{1, "it is not installed (Debian: bubblewrap)"};
  if (!found.empty()) {
    bubblewrap_ = found[0];
    trial = run({{"/bin/true"}});
  }
  if (trial.status != 0) {
    throw InputError(fmt::format(
        "bubblewrap cannot start, so students' code would run unconfined: {}\nOn Ubuntu 24.04 and "
        "later it needs an AppArmor profile that allows it 'userns': see \"The sandbox\" in "
        "docs/grading.md. Or pass --no-sandbox for your own file, or inside a container that holds "
        "nothing else",
        trimmed(trial.output)));
  }
  for (const std::vector<std::string>& extra :
       {std::vector<std::string>{"--proc", "/proc"},
        {"--size", std::to_string(scratch_bytes), "--tmpfs", "/tmp"},
        {"--size", std::to_string(megabyte), "--tmpfs",
         "/dev/shm"}}) {  // For a thread pool's locks.
    extras_.insert(extras_.end(), extra.begin(), extra.end());
    if (run({{"/bin/true"}}).status != 0) extras_.resize(extras_.size() - extra.size());
  }
}

std::vector<std::string> Sandbox::bubblewrap_arguments(const Command& command) const {
  std::vector<std::string> words{bubblewrap_,     "--unshare-all", "--die-with-parent",
                                 "--new-session", "--cap-drop",    "ALL",
                                 "--dev",         "/dev",          "--dir",
                                 "/tmp"};
  const auto add = [&](std::initializer_list<std::string> more) {
    words.insert(words.end(), more);
  };
  words.insert(words.end(), extras_.begin(), extras_.end());
  std::vector<fs::path> readable(system_folders.begin(), system_folders.end());
  readable.insert(readable.end(), command.readable.begin(), command.readable.end());
  std::sort(readable.begin(), readable.end());
  for (const fs::path& path : readable) {
    std::error_code absent;
    const fs::path real = fs::canonical(path, absent);
    if (absent) continue;
    add({"--ro-bind", real, path});
    for (const fs::path& secret : secrets_) {
      if (!lies_in(secret, real) || !fs::is_directory(secret)) continue;
      const fs::path seen_as = path / secret.lexically_relative(real);
      add({"--tmpfs", seen_as, "--remount-ro", seen_as});
    }
  }
  if (!command.folder.empty())
    add({command.is_tool ? "--bind" : "--ro-bind", command.folder, command.folder});
  add({"--remount-ro", "/dev", "--remount-ro", "/", "--chdir",
       command.is_tool ? command.folder : "/tmp"});
  if (!command.is_tool) add({"--seccomp", std::to_string(filter_descriptor)});
  return words;
}

void Sandbox::become(const Command& command, int output, int channel) const {
  setsid();
  arrange_descriptors(output, channel);
  std::vector<std::string> words;
  if (confinement_ != Confinement::none) {
    std::ofstream("/proc/self/oom_score_adj") << 1000;  // If memory runs out, the grader survives.
    set_limit(RLIMIT_CORE, 0);
    set_limit(RLIMIT_NOFILE, 256);
    set_limit(RLIMIT_FSIZE, (command.is_tool ? 8 : 1) * scratch_bytes);
  }
  if (confinement_ == Confinement::bubblewrap) {
    words = bubblewrap_arguments(command);
    require_done(command.is_tool || (memfd_create("filter", 0) == filter_descriptor &&
                                     export_system_call_filter(filter_descriptor) &&
                                     lseek(filter_descriptor, 0, SEEK_SET) == 0),
                 "write the seccomp filter");
  } else if (confinement_ == Confinement::limits) {
    const fs::path home = command.is_tool ? command.folder : command.folder / "scratch";
    std::error_code ignored;
    fs::create_directory(home, ignored);
    // An earlier process may have left a link there, to have root give it another folder.
    const int opened = open(home.c_str(), O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    require_done(fchdir(opened) == 0, "enter the submission's folder");
    require_done(geteuid() != 0 || (chown(".", nobody, nobody) == 0 && setgroups(0, nullptr) == 0 &&
                                    setgid(nobody) == 0 && setuid(nobody) == 0),
                 "become the user nobody");
    require_done(command.is_tool || load_system_call_filter(), "load the seccomp filter");
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  words.insert(words.end(), command.arguments.begin(), command.arguments.end());
  std::vector<std::string> environment = command.environment;
  environment.insert(environment.end(), {"PATH=/usr/bin:/bin", "HOME=/tmp", "LC_ALL=C.UTF-8",
                                         "USER=nobody", "TZ=UTC"});
  const std::vector<char*> arguments = pointers_to(words);
  const std::vector<char*> variables = pointers_to(environment);
  const std::string action = "run " + words[0];
  if (confinement_ != Confinement::none) set_limit(RLIMIT_AS, command.memory_mb * megabyte);
  execve(arguments[0], arguments.data(),
         confinement_ == Confinement::none ? environ : variables.data());
  require_done(false, action.c_str());
  std::abort();
}

std::unique_ptr<Process> Sandbox::start(const Command& command, int channel) const {
  std::array<int, 2> output{};
  const pid_t pid = pipe2(output.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (pid < 0) throw InputError(fmt::format("cannot start a process: {}", std::strerror(errno)));
  if (pid == 0) become(command, output[1], channel);
  close(output[1]);
  fcntl(output[0], F_SETFL, O_NONBLOCK);
  return std::make_unique<Process>(pid, output[0]);
}

Completed Sandbox::run(const Command& command) const {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  const std::unique_ptr<Process> process = start(command);
  std::string output;
  std::array<char, 1 << 14> block{};
  while (std::chrono::steady_clock::now() < deadline) {
    pollfd pipe{process->output(), POLLIN, 0};
    poll(&pipe, 1, 1000);
    const ssize_t count = read(pipe.fd, block.data(), block.size());
    if (count == 0) return {process->end(10'000), output};
    if (count > 0 && output.size() < megabyte) output.append(block.data(), count);
  }
  return {process->end(0), "it took more than two minutes"};
}

std::vector<std::string> programs_named(const std::string& name) {
  const char* const path = std::getenv("PATH");
  std::vector<std::string> found;
  for (const std::string_view folder : split(path != nullptr ? path : "/usr/bin:/bin", ':')) {
    const fs::path program = fs::path(folder) / name;
    if (program.is_absolute() && access(program.c_str(), X_OK) == 0) found.push_back(program);
  }
  return found;
}

}  // namespace optcheck::grading::detail
