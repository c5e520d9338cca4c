#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/loading.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/findings.hpp"
#include "cli/output/table.hpp"
#include "cli/report/markup.hpp"
#include "cli/report/report.hpp"
#include "properties/engine/environment.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/engine/processes.hpp"

namespace optcheck::cli {

namespace {

using properties::Result;
using properties::Verdict;

std::string result_row(const Terminal& terminal, const Result& result) {
  const bool is_surprise = style_of(result) == Style::bad;
  const std::string verdict = fmt::format("{}{}", name(result.verdict), is_surprise ? " (!)" : "");
  const bool has_tightness = result.tightness && result.verdict == Verdict::holds;
  const auto& [k, dimensions, followed_to] = result.covered;
  return fmt::format("{}{:>7}{:>9}{:>7}{:>5}{:>11}",
                     terminal.styled(style_of(result), padded(verdict, 13)), result.cases,
                     result.high_precision_cases,
                     k ? std::to_string(std::max(k->second, followed_to.value_or(0))) : "-",
                     dimensions ? std::to_string(dimensions->second) : "-",
                     has_tightness ? tightness_text(*result.tightness) : "-");
}

std::string summary(const Terminal& terminal, Results results,
                    const properties::Settings& settings) {
  const auto count = [&](Style style, std::optional<Verdict> verdict = {}) {
    return std::count_if(results.begin(), results.end(), [&](const Result& result) {
      return style_of(result) == style && result.verdict == verdict.value_or(result.verdict);
    });
  };
  const std::string counts =
      fmt::format("{} hold, {} refuted as expected, {} unexpected, {} inconclusive",
                  count(Style::good, Verdict::holds), count(Style::good, Verdict::refuted),
                  count(Style::bad), count(Style::doubtful));
  const bool all_good = count(Style::good) == std::ssize(results);
  return fmt::format(
      "\n{} (seed {}, {} digits).\nk and n are the longest run and the most dimensions that were "
      "tried.\nTightness is the largest measured/bound found. 'holds' is "
      "evidence, not a proof.\nFor a claim's worst case or counterexample: {} explain ID{}\n",
      terminal.styled(all_good ? Style::good : Style::bad, counts), settings.seed, settings.digits,
      shell_quoted(program_name()), detail::load_flags());
}

}  // namespace

ExitCode check(const CheckOptions& options) {
  const std::vector<std::string> patterns = detail::load_files(options.load, options.patterns);
  const auto& catalogue = properties::Catalogue::registered();
  const auto claims = catalogue.matching(patterns);
  const Terminal terminal = Destinations({options.json, options.junit, options.html}).terminal();
  const detail::Head head = options.html ? detail::html_head() : detail::Head();
  const int jobs = options.jobs > 0 ? options.jobs : properties::detail::processors();

  const properties::Settings settings = options.sampling.over(
      options.as_test ? properties::detail::settings_from_environment() : properties::Settings());
  std::size_t done = 0;
  terminal.progress(done, claims.size(), "");
  const std::vector<Result> results =
      properties::examine_isolated(claims, settings,
                                   {.jobs = jobs,
                                    .patience = std::chrono::seconds(options.timeout),
                                    .on_result = [&](const Result& result) {
                                      terminal.progress(++done, claims.size(), result.id);
                                    }});

  terminal.print(table_by_topic(
      terminal, claims, [&](std::size_t i) { return result_row(terminal, results[i]); },
      fmt::format("{:<13}{:>7}{:>9}{:>7}{:>5}{:>11}", "verdict", "cases", "precise", "k ≤", "n ≤",
                  "tightness")));
  for (const Result& result : results) {
    // Among many claims, the counterexamples that were expected are left to `explain`.
    const bool is_alone = results.size() == 1 && (result.counterexample || result.order);
    if (result.as_expected() && result.warning.empty() && !is_alone) continue;
    const auto [file, line] = properties::detail::place_to_blame(catalogue.at(result.id), result);
    terminal.print(
        fmt::format("\n{}{}: {}.\n{}{}",
                    result.as_expected() ? "" : printable(fmt::format("{}:{}: ", file, line)),
                    terminal.styled(style_of(result), result.id), verdict_sentence(result),
                    detail::long_run_lines(result), evidence(result)));
  }
  terminal.print(summary(terminal, results, settings));

  Destinations::write(options.json,
                      [&] { return check_json(catalogue, claims, results, settings); });
  Destinations::write(options.junit, [&] { return check_junit(claims, results, settings); });
  Destinations::write(options.html, [&] {
    return detail::html_report({claims, results, settings, head, !options.no_proofs, jobs},
                               terminal);
  });
  if (options.html && *options.html != "-")
    terminal.print(printable("The report is " + *options.html + '\n'));
  for (const std::string& part : head.left_out)
    terminal.print(printable("Left out of the report: " + part + ".\n"));
  return exit_code(results);
}

}  // namespace optcheck::cli
