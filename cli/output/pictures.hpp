#pragma once

#include "cli/output/terminal.hpp"
#include "properties/engine/result.hpp"

namespace optcheck::cli::detail {

/// The counterexample, or the witness, or the instance that left a doubt, or the tightest, as SVG.
/// Empty if there is nothing to draw.
std::string picture_of(const properties::Claim& claim, const properties::Result& result);

/// Draws in a process of its own. Where there is nothing to draw it says so, and writes no file.
void write_picture(const std::string& path, const properties::Claim& claim,
                   const properties::Result& result, const Terminal& terminal);

}  // namespace optcheck::cli::detail
