#pragma once

#include <span>

#include "properties/engine/result.hpp"

// Results in words, for a terminal, a test's log or JUnit.

namespace optcheck::properties::detail {

/// "1 … 20", or "3".
std::string span_text(const std::pair<int, int>& span);

/// The verdict and what it rests on, with the k and the dimensions that it covered.
std::string verdict_sentence(const Result& result, bool only_double = false);

/// The measured order and any warning, a line each.
std::string long_run_lines(const Result& result);

/// Indented lines, with the label beside the first.
std::string labelled(std::string_view label, std::span<const std::string> lines);

/// The problem, the working and both sides, indented under a heading.
std::string example_text(std::string_view heading, const Example& example);

/// The counterexample, or the witness, or the instance that left a doubt.
std::string evidence_text(const Result& result);

/// The file and the number of the first line that an unexpected counterexample breaks, or else of
/// the claim.
std::pair<std::string, int> place_to_blame(const Claim& claim, const Result& result);

}  // namespace optcheck::properties::detail
