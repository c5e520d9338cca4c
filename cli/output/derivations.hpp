#pragma once

#include <string>
#include <vector>

// A proof for every k, for reading. Each text is prose with formulas between dollar signs.

namespace optcheck::cli::detail {

struct ShownDerivation {
  std::string heading;
  /// Each fact with its weight, and last what is left.
  std::vector<std::string> items{};
};

struct ShownLine {
  std::string name;  ///< The author's own words, which are no prose. Empty for a `show`.
  std::string statement;
  std::vector<ShownDerivation> derivations{};
};

std::vector<ShownLine> shown_proof(const std::string& derivations);

/// For the terminal.
std::string proof_text(const std::vector<ShownLine>& lines);

}  // namespace optcheck::cli::detail
