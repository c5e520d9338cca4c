#pragma once

#include "properties/engine/result.hpp"

namespace optcheck::cli::detail {

/// Loads the theorem files that --load names, and those that stand among the patterns. Returns the
/// patterns, with the ids of its claims in the place of each file or folder.
/// A claim with a ? is for `prove`. Any other command says that it leaves it out.
std::vector<std::string> load_files(const std::vector<std::string>& to_load,
                                    const std::vector<std::string>& patterns = {},
                                    bool finds_constants = false);

/// The same, for a command about one claim.
std::string load_for_one(const std::vector<std::string>& to_load, const std::string& claim);

/// The one that is loaded under its id, or that its recipe makes.
properties::Claim claim_behind(const properties::Example& example);

/// " --load FILE" for each, for a command that is printed.
std::string load_flags();

}  // namespace optcheck::cli::detail
