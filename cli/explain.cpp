#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "cli/commands.hpp"
#include "cli/latex/entries.hpp"
#include "cli/loading.hpp"
#include "cli/output/derivations.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/findings.hpp"
#include "cli/output/pictures.hpp"
#include "cli/output/plain_math.hpp"
#include "cli/standing.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/engine/order.hpp"
#include "properties/engine/processes.hpp"

namespace optcheck::cli {

namespace {

std::string entry(std::string_view label, std::string_view text) {
  return text.empty() ? "" : fmt::format("{:<13}{}\n", label, printable(text));
}

std::string statement_lines(std::string_view label, const properties::Claim& claim) {
  return entry(label, plain_math(claim.statement)) +
         entry("Hypotheses", plain_math(claim.hypotheses));
}

std::string result_lines(const Terminal& terminal, const properties::Claim& claim,
                         const properties::Result& result) {
  std::string lines;
  int number = 0;
  for (const auto& [name, formula] : detail::proof_lines(claim, result)) {
    lines += entry(number == 0 ? "Proof steps" : "",
                   fmt::format("{}. {}{}", number + 1, name, formula.empty() ? "" : ":"));
    if (!formula.empty()) lines += entry("", "   " + plain_math(formula));
    ++number;
  }
  lines += fmt::format("{:<13}{}\n", "Verdict",
                       terminal.styled(style_of(result), verdict_sentence(result) + '.'));
  if (result.order)
    lines += entry("Order", properties::detail::order_text(*result.order) +
                                fmt::format(", near k = {}", result.order->k));
  lines += entry("Warning", result.warning);
  std::string_view label = "Sides";
  for (const auto& [side, cases] : result.sides) {
    lines += entry(std::exchange(label, ""), fmt::format("{}: {} cases", side, cases));
  }
  if (result.tightest && result.tightness) {
    lines += entry("Tightness", "measured/bound reaches " + tightness_text(*result.tightness));
    std::vector<std::string> by_k;
    for (const auto& [k, tightness] : result.tightness_by_k) {
      by_k.push_back(fmt::format("{} at k = {}", tightness_text(tightness), k));
    }
    lines += entry("", fmt::format("{}", fmt::join(by_k, ", ")));
    return lines + '\n' + worked_example("Tightest instance found", *result.tightest);
  }
  const std::string shown = evidence(result);
  return shown.empty() ? lines : lines + '\n' + shown;
}

}  // namespace

ExitCode explain(const ExplainOptions& options) {
  const std::string id = detail::load_for_one(options.load, options.id);
  const auto& catalogue = properties::Catalogue::registered();
  const properties::Claim* const claim = &catalogue.at(id);
  const Terminal terminal = Destinations({options.latex, options.svg}).terminal();
  terminal.print(
      fmt::format("{}\n\n{}{}{}", terminal.styled(Style::bold, claim->id + ": " + claim->title),
                  statement_lines(claim->is_erratum() ? "As written" : "Statement", *claim),
                  entry("Lecture", catalogue.lecture_of(*claim)), entry("Origin", claim->origin)));
  if (claim->is_erratum()) terminal.print(entry("", "It is false as written in the source text."));

  const auto results = properties::examine_isolated(
      {&claim, 1}, options.sampling.over(), {.patience = std::chrono::seconds(options.timeout)});
  terminal.print(result_lines(terminal, *claim, results[0]));
  detail::Standing standing{detail::goal_of(*claim), results.data()};
  if (claim->theorem || claim->bound) {
    standing = detail::standings_of({&claim, 1}, results, std::nullopt,
                                    properties::detail::processors(), terminal)[0];
    terminal.print('\n' + entry("Proof", standing.sentence()));
    if (standing.every_k.is_complete())
      terminal.print(proof_text(detail::shown_proof(standing.every_k.derivations)));
  }
  if (!claim->related.empty()) {
    const properties::Claim& other = catalogue.at(claim->related);
    terminal.print(
        '\n' +
        entry(claim->is_erratum() ? "Repaired by" : "Compare", other.id + ": " + other.title) +
        statement_lines("Statement", other));
  }
  Destinations::write(options.latex, [&] {
    return detail::latex::document(std::array{detail::latex::entry_for(standing)}, options.beamer);
  });
  if (options.svg) {
    const auto [label, example] = detail::example_in(standing.plainest());
    const bool is_of_step = example && standing.plainest().counterexample && !example->statement;
    detail::write_picture(*options.svg, *claim, example,
                          (is_of_step ? "A false step" : label) + (": " + claim->title), terminal);
  }
  return exit_code(results);
}

}  // namespace optcheck::cli
