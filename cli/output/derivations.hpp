#pragma once

#include "properties/language/typeset.hpp"

// A proof for every k, for reading. Each text is prose with formulas between dollar signs.

namespace optcheck::cli::detail {

/// The first two are LaTeX.
struct ShownFact {
  std::string weight;
  std::string inequality;
  std::string reason;
  bool weight_is_sum;
};

struct ShownDerivation {
  std::string heading;
  std::string
      form;  ///< In which the line is derived, such as "with both sides squared". May be empty.
  std::vector<ShownFact> facts{};
  std::string remainder{};  ///< In LaTeX. Empty if nothing is left.
  bool is_strict = false;
  bool may_use_itself = false;  ///< At the k before.

  /// Each fact with its weight, and last what is left.
  std::vector<std::string> items() const;
};

struct ShownLine {
  std::string name;  ///< The author's own words, which are no prose. Empty for a `show`.
  std::string statement;
  std::vector<ShownDerivation> derivations{};
};

/// With the steps that its proof has, which need not be those that were written.
properties::detail::thm::Theorem theorem_derived(const std::string& derivations);

std::vector<ShownLine> shown_proof(
    const std::string& derivations,
    properties::detail::thm::Setting setting = properties::detail::thm::Setting::in_line);

/// For the terminal.
std::string proof_text(const std::vector<ShownLine>& lines);

}  // namespace optcheck::cli::detail
