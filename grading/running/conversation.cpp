#include "grading/running/conversation.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <fstream>

namespace optcheck::grading::detail {

namespace {

constexpr std::chrono::milliseconds between_looks(50);

Fault nonsense() { return {Status::error, "The program wrote to the grader's own channel."}; }

}  // namespace

Conversation::Conversation(const Sandbox& sandbox, const Command& command, const Limits& limits)
    : limits_(limits) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw InputError(fmt::format("cannot make a socket: {}", std::strerror(errno)));
  }
  channel_ = ends[0];
  const int yes = 1;
  setsockopt(channel_, SOL_SOCKET, SO_PASSCRED, &yes, sizeof yes);
  const timeval patience{0, 4000};
  setsockopt(channel_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  process_ = sandbox.start(command, ends[1]);
  close(ends[1]);
  begin_call(limits.seconds);
}

Conversation::~Conversation() { close(channel_); }

void Conversation::begin_task() {
  task_start_ = seconds_spent();
  printed_ = 0;
}

void Conversation::begin_call(double seconds_allowed) {
  call_start_ = seconds_spent();
  call_allowed_ = seconds_allowed;
  call_began_ = Clock::now();
  last_printed_.clear();
}

void Conversation::send(std::string_view verb, std::span<const Value> values) {
  const std::string line = encode(verb, values);
  const ssize_t sent = ::send(channel_, line.data(), line.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  if (sent == std::ssize(line)) return;
  if (sent < 0 && errno != EAGAIN) report_end();
  throw nonsense();
}

Message Conversation::receive() {
  // Most messages come at once, and polling for them would take a tenth of a class's time.
  if (received_.empty() && Clock::now() < next_look_) read_channel(0);
  while (received_.find('\n') == std::string::npos) {
    if (received_.size() > megabyte) throw nonsense();
    std::array<pollfd, 2> sources{
        {{channel_, POLLIN, 0}, {output_is_open_ ? process_->output() : -1, POLLIN, 0}}};
    const auto wait = std::chrono::ceil<std::chrono::milliseconds>(next_look_ - Clock::now());
    poll(sources.data(), sources.size(), std::max<int>(wait.count(), 0));
    if (sources[1].revents != 0) read_output();
    if (sources[0].revents != 0) read_channel(MSG_DONTWAIT);
    if (Clock::now() >= next_look_) look_at_process(wait.count() > 0 && sources[0].revents == 0);
  }
  const std::size_t end = received_.find('\n');
  std::optional<Message> message = decode(std::string_view(received_).substr(0, end));
  received_.erase(0, end + 1);
  if (!message) throw nonsense();
  if (message->verb != "ask" && output_is_open_) read_output();
  return std::move(*message);
}

void Conversation::read_channel(int flags) {
  std::array<char, 4096> block{};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(ucred))> control{};
  iovec data{block.data(), block.size()};
  msghdr header{nullptr, 0, &data, 1, control.data(), control.size(), 0};
  const ssize_t count = recvmsg(channel_, &header, flags);
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
  if (count <= 0) report_end();
  received_.append(block.data(), count);
  if (const cmsghdr* const sender = CMSG_FIRSTHDR(&header); student_ == 0 && sender != nullptr) {
    ucred credentials{};
    std::memcpy(&credentials, CMSG_DATA(sender), sizeof credentials);
    student_ = credentials.pid;
  }
}

void Conversation::read_output() {
  constexpr std::size_t kept = 600;
  static std::array<char, 1 << 16> block{};
  const ssize_t count = read(process_->output(), block.data(), block.size());
  output_is_open_ = count != 0;
  if (count <= 0) return;
  last_printed_.append(block.data(), count);
  last_printed_.erase(0, last_printed_.size() - std::min(last_printed_.size(), kept));
  printed_ += count;
  if (printed_ > limits_.output_mb * megabyte) {
    throw Fault(Status::error,
                fmt::format("It printed more than the limit of {} MB.", limits_.output_mb));
  }
}

double Conversation::seconds_spent() {
  clockid_t clock{};
  timespec spent{};
  if (student_ > 0 && clock_getcpuclockid(student_, &clock) == 0) clock_gettime(clock, &spent);
  computing_ = std::max(
      computing_, static_cast<double>(spent.tv_sec) + static_cast<double>(spent.tv_nsec) / 1e9);
  return asleep_ + computing_;
}

void Conversation::look_at_process(bool is_silent) {
  next_look_ = Clock::now() + between_looks;
  std::string stat;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", student_)), stat, '\0');
  const auto fields = split(std::string_view(stat).substr(stat.rfind(')') + 1), ' ');
  constexpr std::size_t state = 1;
  constexpr std::size_t threads = 18;
  const bool is_known = fields.size() > threads;
  if (is_silent && !(is_known && (fields[state] == "R" || fields[state] == "D")) && student_ > 0) {
    asleep_ += std::chrono::duration<double>(between_looks).count();
  }
  if (is_known && number_in<int>(fields[threads]) > limits_.threads) {
    throw Fault(Status::error,
                fmt::format("It started more than the limit of {} threads.", limits_.threads));
  }

  const double spent = seconds_spent();
  const bool is_stuck =
      Clock::now() - call_began_ > std::chrono::duration<double>(60 + 10 * call_allowed_);
  if (spent - call_start_ > call_allowed_ || is_stuck) {
    // OpenBLAS asks again and again for a buffer that it cannot have.
    constexpr std::size_t size = 21;
    constexpr std::size_t buffer_mb = 136;
    const std::size_t used_mb =
        fields.size() > size ? number_in<std::size_t>(fields[size]).value_or(0) / megabyte : 0;
    throw Fault(
        Status::timeout,
        fmt::format(
            "It did not return within the limit of {} s. {}", call_allowed_,
            std::cmp_greater(used_mb + buffer_mb, limits_.memory_mb)
                ? fmt::format(
                      "It had {} of its {} MB of memory, so a library may be waiting for more.",
                      used_mb, limits_.memory_mb)
                : "Does every loop end?"));
  }
  if (spent - task_start_ > limits_.seconds) {
    throw Fault(Status::timeout, fmt::format("Its calls together took more than the limit of {} s.",
                                             limits_.seconds));
  }
}

std::string Conversation::last_words() {
  read_output();
  return std::string(trimmed(last_printed_));
}

void Conversation::report_end() {
  const int status = process_->end(1000);
  const std::string how = status > 128 ? fmt::format("crashed ({})", strsignal(status - 128))
                                       : fmt::format("exited with status {}", status);
  const std::string printed = last_words();
  throw Fault(Status::error, fmt::format("The program {} instead of returning.{}{}", how,
                                         printed.empty() ? "" : " It last printed:\n", printed));
}

}  // namespace optcheck::grading::detail
