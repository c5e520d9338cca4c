#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/commands.hpp"
#include "cli/loading.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/documents.hpp"
#include "cli/output/findings.hpp"
#include "cli/output/proofs.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/processes.hpp"

namespace optcheck::cli {

namespace {

std::string tightness_table(const properties::Result& result) {
  constexpr int width = 30;
  std::string table = "\n  k  measured/bound\n";
  for (const auto& [k, tightness] : result.tightness_by_k) {
    const auto filled = std::lround(std::clamp(tightness, 0.0, 1.0) * width);
    table +=
        fmt::format("{:>3}  {:<10.6g}|{:<{}}|\n", k, tightness, std::string(filled, '#'), width);
  }
  return table;
}

}  // namespace

ExitCode try_bound(const TryOptions& options) {
  detail::load_files(options.load);
  const properties::detail::ParsedBound bound(options.bound);
  const properties::Claim claim = claim_of(bound);
  const properties::detail::Goal goal{&claim, options.bound, bound};
  if (options.prove) ks_to_prove(goal);
  const properties::Settings settings = options.sampling.over(settings_for(bound));
  const Terminal terminal = Destinations({options.json}).terminal();
  terminal.print(fmt::format("{}\n{}\n\n",
                             terminal.styled(Style::bold, claim.title + ": " + claim.statement),
                             printable(claim.hypotheses)));

  properties::Result result = properties::examine(claim, settings);
  std::vector<properties::detail::Proof> proofs;
  if (options.prove && result.verdict != properties::Verdict::refuted) {
    proofs = properties::detail::prove_all(
        {goal}, properties::detail::processors(),
        [&](std::size_t done, std::size_t all) { terminal.progress(done, all, "proving"); })[0];
    if (const properties::Result* const broken = detail::first_refutation(proofs)) {
      result.verdict = broken->verdict;
      result.counterexample = broken->counterexample;
      result.tightness = broken->tightness;
      result.tightest.reset();
      result.undecided.reset();
      result.reason.clear();
      result.warning.clear();
      result.fails_at.reset();
    }
  }
  terminal.print(terminal.styled(style_of(result), verdict_sentence(result) + '.') + '\n' +
                 detail::long_run_lines(result));
  if (result.tightest) {
    terminal.print(tightness_table(result) + '\n' +
                   worked_example("Tightest instance found", *result.tightest));
  } else if (const std::string shown = evidence(result); !shown.empty()) {
    terminal.print('\n' + shown);
  }
  if (!proofs.empty())
    terminal.print(fmt::format("\n{}\n{}\n{}", detail::proof_table(proofs),
                               printable(detail::proof_sentence(goal, proofs)),
                               detail::later_k_line(result)));
  Destinations::write(options.json, [&] {
    const std::string json = result_json(claim, result, settings);
    return options.prove ? detail::with_proofs(json, goal, proofs) : json;
  });
  const bool is_open = overall(proofs) == properties::detail::ProofStatus::undecided;
  return is_open ? ExitCode::inconclusive : exit_code({&result, 1});
}

}  // namespace optcheck::cli
