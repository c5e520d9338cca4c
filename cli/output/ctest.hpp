#pragma once

#include "cli/output/documents.hpp"

namespace optcheck::cli::detail {

/// Gives ctest a test for each claim, labelled by its topic and `theory`, and one with the label
/// `proof` for each that has a bound. They run this program.
std::string ctest_script(Claims claims);

/// Those with the label `proof` alone.
std::string ctest_proofs(Claims claims, const std::string& checker);

}  // namespace optcheck::cli::detail
