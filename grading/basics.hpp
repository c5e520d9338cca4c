#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "properties/data/instance.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/text_file.hpp"
#include "properties/io/words.hpp"

namespace optcheck::grading::detail {

namespace fs = std::filesystem;
using namespace properties;
using namespace properties::detail;

enum class Language { python, cpp, theorems };

enum class Status { passed, failed, missing, error, timeout };

/// What costs a student one task. A fault of the grader's own is an InputError, and stops the run.
struct Fault : std::runtime_error {
  Fault(Status status, const std::string& message) : std::runtime_error(message), status(status) {}
  Status status;
};

/// A key of assignment.toml breaks a rule. Whoever reads the file adds the line.
struct BadKey {
  std::string key;
  std::string rule;
};

inline constexpr std::size_t megabyte = 1 << 20;
inline constexpr std::size_t nowhere = std::string_view::npos;

struct Limits {
  double seconds_per_call = 3;
  double seconds = 30;  ///< For a whole task.
  int memory_mb = 1024;
  int output_mb = 16;
  int threads = 16;
};

/// The assignments, the harness and the theorem files, compiled into the program.
const std::vector<std::pair<std::string_view, std::string_view>>& embedded_files();

/// One of them, by its path from grading/.
std::optional<std::string_view> embedded_file(std::string_view path);

/// Decoded. Throws InputError, which names the file.
std::string read_text(const fs::path& path, std::size_t most_bytes);

/// Creates the folders that it needs.
void write_new_file(const fs::path& path, std::string_view contents);

/// A fresh folder that is removed with the object. Others may pass through it but not list it.
class ScratchFolder {
 public:
  explicit ScratchFolder(const fs::path& parent = fs::temp_directory_path());
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

bool is_identifier_character(char c);
bool is_identifier(std::string_view text);
std::string lower_case(std::string_view text);

bool contains(const auto& items, const auto& item) {
  return std::find(std::begin(items), std::end(items), item) != std::end(items);
}

}  // namespace optcheck::grading::detail
