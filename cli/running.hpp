#pragma once

#include "cli/teaching.hpp"
#include "grading/grader.hpp"
#include "properties/engine/processes.hpp"

// What the commands that run someone's code have in common.

namespace optcheck::cli::detail {

/// The code can read neither the `secrets` nor the folders that it came from.
inline grading::detail::Sandbox sandbox_for(const RunOptions& options,
                                            const std::vector<std::string>& answers,
                                            std::vector<std::filesystem::path> secrets) {
  namespace fs = std::filesystem;
  if (options.no_sandbox) return grading::detail::Sandbox::without_bubblewrap();
  for (const fs::path path : answers) {
    const fs::path folder = fs::is_directory(path) ? path : fs::absolute(path).parent_path();
    if (!grading::detail::contains(secrets, folder)) secrets.push_back(folder);
  }
  return grading::detail::Sandbox(secrets);
}

inline int jobs_for(const RunOptions& options) {
  return options.jobs > 0 ? options.jobs : properties::detail::processors();
}

}  // namespace optcheck::cli::detail
