#include "properties/files/second_opinion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/engine/isolate.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/language/axioms.hpp"

namespace optcheck::properties::detail::prover {

Claim as_sampled(thm::Theorem theorem) {
  theorem.library.reset();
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
