#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace optcheck::cli {

enum class Style { bold = 1, faint = 2, good = 32, bad = 31, doubtful = 33 };

/// Standard output or error. Colour and progress appear only if it is a terminal.
class Terminal {
 public:
  explicit Terminal(bool use_standard_error = false);

  void print(std::string_view text) const;
  std::string styled(Style style, std::string_view text) const;

  /// Redraws one line with a bar, and erases it once `done` reaches `total`.
  void progress(std::size_t done, std::size_t total, std::string_view latest) const;

 private:
  std::FILE* stream_;
  bool interactive_;
  bool coloured_;
};

/// The text with spaces added, up to a width in characters.
std::string padded(std::string_view text, std::size_t width);
std::size_t width_of(std::string_view text);

/// With '?' for each control character other than a new line, so that a user's text stays text.
std::string printable(std::string_view text);

/// One word of a shell command.
std::string shell_quoted(std::string_view word);

/// How this program was called, for commands that a user is to paste.
void set_program_name(std::string name);
const std::string& program_name();

}  // namespace optcheck::cli
