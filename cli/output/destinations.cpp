#include "cli/output/destinations.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "properties/data/instance.hpp"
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

void require_replaceable(const std::string& path, const std::vector<std::string>& inputs) {
  std::error_code ignored;
  if (path == "-" || !fs::is_regular_file(path, ignored)) return;
  const fs::path file = fs::canonical(path);
  const auto holds_it = [&](const std::string& input) {
    for (fs::path part = file; part.has_relative_path(); part = part.parent_path()) {
      if (fs::equivalent(part, input, ignored)) return true;
    }
    return false;
  };
  const bool is_input = std::any_of(inputs.begin(), inputs.end(), holds_it);
  if (!is_input && !is_written_by_hand(path) && !is_written_by_hand(file)) return;
  throw properties::InputError("an output would replace '" + path + "', which is " +
                               (is_input ? "an input" : "a source file") +
                               "; is the name of the output missing after its option?");
}

}  // namespace

Destinations::Destinations(const std::vector<std::optional<std::string>>& paths,
                           const std::vector<std::string>& inputs) {
  std::set<std::filesystem::path> taken;
  for (const auto& path : paths) {
    if (!path) continue;
    properties::detail::require_writable(*path);
    require_replaceable(*path, inputs);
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
