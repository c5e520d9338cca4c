#include "cli/output/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "cli/loading.hpp"
#include "properties/engine/json.hpp"
#include "properties/language/in_words.hpp"

namespace optcheck::cli {

using properties::Example;
using properties::Result;
using properties::Verdict;

std::vector<std::pair<std::string, std::string>> detail::proof_lines(const properties::Claim& claim,
                                                                     const Result& result) {
  namespace thm = properties::detail::thm;
  std::vector<std::pair<std::string, std::string>> lines;
  if (!claim.theorem) {
    for (const std::string& step : result.steps) lines.emplace_back(step, "");
    return lines;
  }
  for (const thm::Assertion& line : claim.theorem->assertions) {
    if (line.is(thm::Keyword::step))
      lines.emplace_back(line.line.text, typeset(*claim.theorem, line));
  }
  return lines;
}

detail::LabelledExample detail::example_in(const Result& result) {
  if (result.counterexample) return {"Counterexample", result.counterexample};
  if (result.witness) return {"Witness", result.witness};
  if (result.undecided) return {"Undecided instance", result.undecided};
  return {"Tightest instance found", result.tightest};
}

std::string replay_command(const Example& example) {
  return fmt::format("printf %s {} | {} replay -{}", shell_quoted(properties::replay_line(example)),
                     shell_quoted(program_name()), detail::load_flags());
}

std::string worked_example(std::string_view heading, const Example& example) {
  return printable(properties::detail::example_text(heading, example));
}

std::string evidence(const Result& result) {
  std::string text = properties::detail::evidence_text(result);
  if (const auto& example = result.undecided ? result.undecided : result.counterexample)
    text += properties::detail::labelled("replay", std::vector{replay_command(*example)});
  return printable(text);
}

std::string verdict_sentence(const Result& result) {
  return printable(properties::detail::verdict_sentence(result));
}

std::string tightness_text(double tightness) {
  if (std::abs(tightness) >= 1000) return fmt::format("{:.3g}", tightness);
  const bool nearly_one = tightness > 0.999 && tightness < 1 - 1e-6;
  return fmt::format("{:.3f}", nearly_one ? 0.999 : tightness);
}

Style style_of(const Result& result) {
  if (result.as_expected()) return Style::good;
  return result.verdict == Verdict::inconclusive ? Style::doubtful : Style::bad;
}

ExitCode exit_code(std::span<const Result> results) {
  const auto any = [&](Style style) {
    return std::any_of(results.begin(), results.end(),
                       [&](const Result& result) { return style_of(result) == style; });
  };
  if (any(Style::bad)) return ExitCode::unexpected;
  return any(Style::doubtful) ? ExitCode::inconclusive : ExitCode::as_expected;
}

}  // namespace optcheck::cli
