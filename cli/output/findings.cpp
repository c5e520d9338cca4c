#include "cli/output/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "cli/loading.hpp"
#include "properties/engine/order.hpp"
#include "properties/io/json.hpp"
#include "properties/language/typeset.hpp"

namespace optcheck::cli {

using properties::Example;
using properties::Result;
using properties::Verdict;
using properties::Worked;

namespace {

std::string labelled(std::string_view label, std::span<const std::string> lines) {
  std::string block;
  for (const std::string& line : lines) {
    block += fmt::format("  {:<11}{}\n", block.empty() ? label : "", line);
  }
  return block;
}

std::string comparison(std::string_view label, const Worked& worked, bool is_broken) {
  std::string context = worked.name;
  if (worked.k) context += fmt::format("{}at k = {}", context.empty() ? "" : ", ", *worked.k);
  std::vector<std::string> lines;
  if (!context.empty()) lines.push_back(context + ":");
  lines.push_back(fmt::format("{} {} {}", worked.left, worked.relation, worked.right));
  if (is_broken) {
    lines.back() += worked.excess.empty() ? "  is false" : "  is false, by " + worked.excess;
    if (!worked.location.empty()) lines.push_back(fmt::format("({})", worked.location));
  }
  return labelled(label, lines);
}

std::string case_lines(const Example& example) {
  return labelled("given", example.given) + labelled("working", example.working);
}

std::string replay_lines(const Example& example) {
  return labelled("replay", std::vector{replay_command(example)});
}

std::string coverage_text(const properties::Coverage& covered) {
  std::vector<std::string> parts;
  if (covered.k) parts.push_back("k = " + detail::span_text(*covered.k));
  if (covered.dimensions) parts.push_back("dimension " + detail::span_text(*covered.dimensions));
  if (parts.empty()) return "";
  const bool went_on = covered.k && covered.followed_to > covered.k->second;
  return fmt::format(
      ". Covered: {}{}", fmt::join(parts, " in "),
      went_on ? fmt::format(", and on cheap families up to k = {}", *covered.followed_to) : "");
}

std::string bare_verdict(const Result& result) {
  if (result.verdict == Verdict::inconclusive) return printable("inconclusive: " + result.reason);
  const char* const surprise = result.as_expected() ? "" : " (unexpectedly)";
  if (result.verdict == Verdict::refuted) {
    return result.as_expected() ? "refuted, as expected" : "refuted";
  }
  if (result.witness) return fmt::format("holds{}: a witness shows it in high precision", surprise);
  return fmt::format(
      "holds{} on {} random cases and {} from the search, {} of them in high precision. That is "
      "evidence, not a proof",
      surprise, result.cases, result.searched_cases, result.high_precision_cases);
}

}  // namespace

std::string detail::span_text(const std::pair<int, int>& span) {
  return span.first == span.second ? std::to_string(span.first)
                                   : fmt::format("{} … {}", span.first, span.second);
}

std::string detail::long_run_lines(const Result& result) {
  std::string lines;
  if (result.order) {
    lines += fmt::format("Order: near k = {} {}.\n", result.order->k,
                         properties::detail::order_text(*result.order));
  }
  if (!result.warning.empty()) lines += "Warning: " + result.warning + ".\n";
  return lines;
}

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

std::string replay_command(const Example& example) {
  return fmt::format("printf %s {} | {} replay -{}", shell_quoted(properties::replay_line(example)),
                     shell_quoted(program_name()), detail::load_flags());
}

std::string worked_example(std::string_view heading, const Example& example) {
  std::string text = fmt::format("{}\n{}", heading, case_lines(example));
  if (example.statement) text += comparison("statement", *example.statement, false);
  return printable(text);
}

std::string evidence(const Result& result) {
  if (result.witness) return worked_example("Witness", *result.witness);
  if (result.undecided) {
    return printable("Undecided instance\n" + case_lines(*result.undecided) +
                     replay_lines(*result.undecided));
  }
  if (!result.counterexample) return "";
  const Example& example = *result.counterexample;
  std::string text = "Counterexample\n" + case_lines(example);
  if (example.step) text += comparison("first step", *example.step, true);
  text += example.statement ? comparison("statement", *example.statement, true)
                            : "  statement  not broken here: it is the proof that fails\n";
  return printable(text + replay_lines(example));
}

std::string verdict_sentence(const Result& result) {
  return bare_verdict(result) + coverage_text(result.covered);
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
