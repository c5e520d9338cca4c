#pragma once

#include "cli/latex/document.hpp"
#include "cli/latex/statement.hpp"

namespace optcheck::cli::detail::latex {

/// A part for each line. `derivations` are those of a complete prover::Attempt.
std::vector<Part> proof_of(const std::string& derivations);

}  // namespace optcheck::cli::detail::latex
