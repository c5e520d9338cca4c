#include "properties/engine/result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/engine/order.hpp"
#include "properties/io/words.hpp"

namespace optcheck::properties::detail {

namespace {

std::string comparison_lines(std::string_view label, const Worked& worked, bool is_broken) {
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

std::string coverage_text(const Coverage& covered) {
  std::vector<std::string> parts;
  if (covered.k) parts.push_back("k = " + span_text(*covered.k));
  if (covered.dimensions) parts.push_back("dimension " + span_text(*covered.dimensions));
  if (parts.empty()) return "";
  const bool went_on = covered.k && covered.followed_to > covered.k->second;
  return fmt::format(
      ". Covered: {}{}", fmt::join(parts, " in "),
      went_on ? fmt::format(", and on cheap families up to k = {}", *covered.followed_to) : "");
}

std::string bare_verdict(const Result& result, bool only_double) {
  if (result.verdict == Verdict::inconclusive) return "inconclusive: " + result.reason;
  const char* const surprise = result.as_expected() ? "" : " (unexpectedly)";
  if (result.verdict == Verdict::refuted) {
    return result.as_expected() ? "refuted, as expected" : "refuted";
  }
  const std::string precision = only_double ? "in double alone" : "in high precision";
  if (result.witness) return fmt::format("holds{}: a witness shows it {}", surprise, precision);
  return fmt::format(
      "holds{} on {} random cases and {} from the search, {}{}. That is evidence, not a proof",
      surprise, result.cases, result.searched_cases,
      only_double ? "" : fmt::format("{} of them ", result.high_precision_cases), precision);
}

}  // namespace

std::string labelled(std::string_view label, std::span<const std::string> lines) {
  std::string block;
  for (const std::string& line : lines) {
    block += fmt::format("  {:<11}{}\n", block.empty() ? label : "", line);
  }
  return block;
}

std::string span_text(const std::pair<int, int>& span) {
  return span.first == span.second ? std::to_string(span.first)
                                   : fmt::format("{} … {}", span.first, span.second);
}

std::string long_run_lines(const Result& result) {
  std::string lines;
  if (result.order) {
    lines += fmt::format("Order: near k = {} {}.\n", result.order->k, order_text(*result.order));
  }
  if (!result.warning.empty()) lines += "Warning: " + result.warning + ".\n";
  return lines;
}

std::string example_text(std::string_view heading, const Example& example) {
  std::string text = fmt::format("{}\n{}", heading, case_lines(example));
  if (example.statement) text += comparison_lines("statement", *example.statement, false);
  return text;
}

std::string evidence_text(const Result& result) {
  if (result.witness) return example_text("Witness", *result.witness);
  if (result.undecided) return "Undecided instance\n" + case_lines(*result.undecided);
  if (!result.counterexample) return "";
  const Example& example = *result.counterexample;
  std::string text = "Counterexample\n" + case_lines(example);
  if (example.step) text += comparison_lines("first step", *example.step, true);
  text += example.statement ? comparison_lines("statement", *example.statement, true)
                            : "  statement  not broken here: it is the proof that fails\n";
  return text;
}

std::string verdict_sentence(const Result& result, bool only_double) {
  return bare_verdict(result, only_double) + coverage_text(result.covered);
}

std::pair<std::string, int> place_to_blame(const Claim& claim, const Result& result) {
  if (result.counterexample && !result.as_expected()) {
    for (const auto& broken : {result.counterexample->step, result.counterexample->statement}) {
      const std::size_t colon = broken ? broken->location.rfind(':') : std::string::npos;
      if (colon == std::string::npos) continue;
      if (const auto line = number_in<int>(broken->location.substr(colon + 1)))
        return {broken->location.substr(0, colon), *line};
    }
  }
  return {claim.location.file, claim.location.line};
}

}  // namespace optcheck::properties::detail
