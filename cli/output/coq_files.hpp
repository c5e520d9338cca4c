#pragma once

#include "cli/standing.hpp"

namespace optcheck::cli::detail {

/// Writes the prelude, a file for each complete claim, and a _CoqProject. Returns what to tell the
/// user.
std::string write_coq_files(const std::string& folder, std::span<const Standing> standings);

}  // namespace optcheck::cli::detail
