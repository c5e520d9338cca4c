#pragma once

#include <string_view>
#include <vector>

namespace optcheck::cli::detail {

/// The files under cli/assets, compiled into the program.
const std::vector<std::pair<std::string_view, std::string_view>>& embedded_files();

inline std::string_view asset(std::string_view name) {
  for (const auto& [path, contents] : embedded_files()) {
    if (path == name) return contents;
  }
  return {};
}

}  // namespace optcheck::cli::detail
