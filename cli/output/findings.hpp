#pragma once

#include <span>

#include "cli/commands.hpp"
#include "cli/output/terminal.hpp"
#include "properties/engine/result.hpp"

// Results in words, made safe for a terminal and with the commands that replay them.
namespace optcheck::cli {

/// The command that judges a stored example again.
std::string replay_command(const properties::Example& example);

/// The problem, the working and both sides, indented under a heading.
std::string worked_example(std::string_view heading, const properties::Example& example);

/// The verdict and what it rests on, with the k and the dimensions that it covered.
std::string verdict_sentence(const properties::Result& result);

namespace detail {

using properties::detail::long_run_lines;
using properties::detail::span_text;

struct LabelledExample {
  const char* label;
  const std::optional<properties::Example>& example;
};

/// The counterexample, or the witness, or the instance that left a doubt, or else the tightest.
LabelledExample example_in(const properties::Result& result);

/// The name of each step of a claim's proof, and its formula if the claim is from a theorem file.
std::vector<std::pair<std::string, std::string>> proof_lines(const properties::Claim& claim,
                                                             const properties::Result& result);

}  // namespace detail

/// The counterexample with its replay command, or the witness, or the instance that left a doubt.
std::string evidence(const properties::Result& result);

/// 0.998, or 1.000 only if that is what it is to six digits.
std::string tightness_text(double tightness);

Style style_of(const properties::Result& result);

/// A surprise outweighs an inconclusive result.
ExitCode exit_code(std::span<const properties::Result> results);

}  // namespace optcheck::cli
