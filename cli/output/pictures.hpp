#pragma once

#include "cli/output/terminal.hpp"
#include "properties/engine/result.hpp"

namespace optcheck::cli::detail {

/// Draws in a process of its own. Where there is nothing to draw it says so, and writes no file.
void write_picture(const std::string& path, const properties::Claim& claim,
                   const std::optional<properties::Example>& example, const std::string& caption,
                   const Terminal& terminal);

}  // namespace optcheck::cli::detail
