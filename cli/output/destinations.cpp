#include "cli/output/destinations.hpp"

#include <filesystem>
#include <set>

#include "properties/data/instance.hpp"
#include "properties/io/text_file.hpp"

namespace optcheck::cli {

Destinations::Destinations(const std::vector<std::optional<std::string>>& paths) {
  std::set<std::filesystem::path> taken;
  for (const auto& path : paths) {
    if (!path) continue;
    properties::detail::require_writable(*path);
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
