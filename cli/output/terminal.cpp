#include "cli/output/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "properties/io/json_text.hpp"
#include "properties/io/words.hpp"

namespace optcheck::cli {

namespace {

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string& stored_program_name() {
  static std::string name = "optcheck";
  return name;
}

}  // namespace

Terminal::Terminal(bool use_standard_error)
    : stream_(use_standard_error ? stderr : stdout),
      interactive_(isatty(fileno(stream_)) != 0 && environment("TERM") != "dumb"),
      coloured_(interactive_ && environment("NO_COLOR").empty()) {}

void Terminal::print(std::string_view text) const {
  const std::string valid = properties::detail::valid_utf8(text);
  std::fwrite(valid.data(), 1, valid.size(), stream_);
  std::fflush(stream_);
}

std::string Terminal::styled(Style style, std::string_view text) const {
  return coloured_ ? fmt::format("\033[{}m{}\033[0m", static_cast<int>(style), printable(text))
                   : printable(text);
}

void Terminal::progress(std::size_t done, std::size_t total, std::string_view latest) const {
  if (!interactive_) return;
  constexpr std::size_t width = 24;
  print("\r\033[K");
  if (done == total) return;
  print(fmt::format("[{:<{}}] {}/{} {:.40}", std::string(width * done / total, '#'), width, done,
                    total, printable(latest)));
}

std::size_t width_of(std::string_view text) { return properties::detail::characters_in(text); }

std::string padded(std::string_view text, std::size_t width) {
  return std::string(text) + std::string(width - std::min(width, width_of(text)), ' ');
}

std::string printable(std::string_view text) {
  std::string safe(text);
  std::replace_if(
      safe.begin(), safe.end(),
      [](unsigned char c) { return (c < ' ' && c != '\n' && c != '\t') || c == 0x7F; }, '?');
  return safe;
}

std::string shell_quoted(std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '-' || c == '_';
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

void set_program_name(std::string name) { stored_program_name() = std::move(name); }
const std::string& program_name() { return stored_program_name(); }

}  // namespace optcheck::cli
