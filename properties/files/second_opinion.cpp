#include "properties/files/second_opinion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/engine/isolate.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/language/axioms.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"

namespace optcheck::properties::detail::prover {

namespace {

bool holds_on_samples(const thm::Block& block) try {
  return second_opinion(thm::theorem_in_certificate(printed(block))).verdict == Verdict::holds;
} catch (const InputError&) {
  return false;  // As a statement it may ask for more, such as a choice of its own.
}

}  // namespace

Claim as_sampled(thm::Theorem theorem) {
  theorem.library.reset();
  for (thm::Theorem& part : theorem.parts) part.library.reset();
  // A claim that expects to be refuted would be excused a false step.
  std::erase_if(theorem.block.lines,
                [](const thm::Line& line) { return line.keyword == thm::Keyword::expect; });
  return thm::claim_of(std::move(theorem));
}

Result second_opinion(thm::Theorem theorem) {
  const Claim claim = as_sampled(std::move(theorem));
  return examine_isolated(std::array{&claim},
                          {.cases = 300, .high_precision_cases = 10, .search_effort = 1})[0];
}

Attempt with_spare_steps_sampled(const thm::Theorem& theorem, Attempt attempt) {
  for (const int spare : attempt.left_out) {
    thm::Block block = theorem.block;
    std::erase_if(block.lines, [](const thm::Line& line) {
      return line.keyword == thm::Keyword::step || line.keyword == thm::Keyword::show;
    });
    const thm::Line& step = theorem.assertions[spare].line;
    block.lines.push_back({.subject = step.subject, .range = step.range});
    if (!holds_on_samples(block))
      return {.obstacle = "it is not needed, but is not derived, and sampling is in doubt of it",
              .stuck_at = spare};
  }
  return attempt;
}

bool lacks_members(const thm::Theorem& theorem, const Result& sampled) {
  return thm::has_own_classes(theorem) && sampled.high_precision_cases == 0 &&
         !sampled.counterexample;
}

std::string disagreement_text(const Result& sampled) {
  const Example& example = sampled.counterexample.value();
  const Worked& line = example.step ? *example.step : example.statement.value();
  return fmt::format(
      "optcheck is at fault: its kernel accepts the proof, and its sampler finds {} false{}. It "
      "says {} {} {} for\n  {}\nPlease report this",
      line.name.empty() ? "the statement" : '"' + line.name + '"',
      line.k ? fmt::format(" at k = {}", *line.k) : "", line.left, line.relation, line.right,
      fmt::join(example.given, "\n  "));
}

}  // namespace optcheck::properties::detail::prover
