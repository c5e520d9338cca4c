#pragma once

#include "cli/latex/document.hpp"
#include "cli/standing.hpp"
#include "grading/authoring/handout.hpp"

namespace optcheck::cli::detail::latex {

/// The claim with its proof, or its counterexample, or else its standing. Only one that is proved
/// for every k is called a theorem.
Entry entry_for(const Standing& standing);

std::vector<Entry> entries_for(const grading::detail::Handout& handout);

}  // namespace optcheck::cli::detail::latex
