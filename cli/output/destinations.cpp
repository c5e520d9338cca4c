#include "cli/output/destinations.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "properties/data/instance.hpp"
#include "properties/files/shelf.hpp"
#include "properties/io/text_file.hpp"

namespace optcheck::cli {

namespace {

namespace fs = std::filesystem;

bool is_written_by_hand(const fs::path& file) {
  static const std::set<std::string> endings{".cc",  ".cpp",   ".cxx", ".h",   ".hh",
                                             ".hpp", ".ipynb", ".py",  ".thm", ".toml"};
  std::string ending = file.extension();
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return endings.contains(ending);
}

std::string start_of(const fs::path& file) {
  std::string bytes(512, ' ');
  std::ifstream stream(file, std::ios::binary);
  bytes.resize(stream.read(bytes.data(), std::ssize(bytes)).gcount());
  return bytes;
}

void require_replaceable(const std::string& path, std::vector<std::string> inputs,
                         const std::vector<std::string>& shared_folders) {
  std::error_code ignored;
  if (path == "-" || !fs::is_regular_file(path, ignored)) return;
  const fs::path file = fs::canonical(path);
  const auto holds_it = [&](const std::string& input) {
    for (fs::path part = file; part.has_relative_path(); part = part.parent_path()) {
      if (fs::equivalent(part, input, ignored)) return true;
    }
    return false;
  };
  // No output has a byte 0, and each that may be kept beside a submission is JSON, XML or HTML.
  const std::string start = start_of(file);
  const bool is_binary = start.find('\0') != std::string::npos;
  if (!start.empty() && start[0] != '{' && start[0] != '<')
    inputs.insert(inputs.end(), shared_folders.begin(), shared_folders.end());
  std::ranges::copy_if(
      properties::detail::thm::loaded_paths(), std::back_inserter(inputs),
      [&](const std::string& loaded) { return !fs::is_directory(loaded, ignored); });
  const char* const kind = std::ranges::any_of(inputs, holds_it)                  ? "an input"
                           : is_written_by_hand(path) || is_written_by_hand(file) ? "a source file"
                           : is_binary ? "no text, and so no earlier output"
                                       : nullptr;
  if (kind == nullptr) return;
  throw properties::InputError("an output would replace '" + path + "', which is " + kind +
                               "; is the name of the output missing after its option?");
}

}  // namespace

Destinations::Destinations(const std::vector<std::optional<std::string>>& paths,
                           const std::vector<std::string>& inputs,
                           const std::vector<std::string>& shared_folders) {
  std::set<std::filesystem::path> taken;
  for (const auto& path : paths) {
    if (!path) continue;
    properties::detail::require_writable(*path);
    require_replaceable(*path, inputs, shared_folders);
    std::error_code ignored;
    if (!taken.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(*path), ignored))
             .second) {
      throw properties::InputError("two outputs would both go to '" + *path + "'");
    }
    takes_standard_output_ = takes_standard_output_ || *path == "-";
  }
}

void Destinations::write(const std::optional<std::string>& path,
                         const std::function<std::string()>& contents) {
  if (path) properties::detail::write_file(*path, contents());
}

}  // namespace optcheck::cli
