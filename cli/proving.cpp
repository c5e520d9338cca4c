#include "cli/proving.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/loading.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/findings.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/engine/processes.hpp"
#include "properties/io/text_file.hpp"
#include "properties/programs/certificate.hpp"
#include "properties/proofs/certificate.hpp"
#include "properties/proofs/question.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pd = properties::detail;
using properties::InputError;
using properties::Json;

constexpr std::size_t largest_certificate = 32 << 20;

/// A claim that is named by its id must have a program. Of the others, those that have one are
/// taken.
std::vector<pd::Goal> goals_for(const ProveOptions& options) {
  const std::vector<std::string> patterns = load_files(options.load, options.patterns);
  std::vector<pd::Goal> goals;
  for (const properties::Claim* const claim :
       properties::Catalogue::registered().matching(patterns)) {
    const pd::Goal goal = goal_of(*claim, options.k);
    const bool is_named =
        std::count(options.patterns.begin(), options.patterns.end(), claim->id) > 0;
    if (is_named && !claim->theorem && !claim->bound)
      throw InputError(
          fmt::format("no claim that matches '{}' has a .bound, or is in a theorem file, which is "
                      "what prove certifies",
                      claim->id));
    if (is_named || (claim->bound && !claim->theorem)) ks_to_prove(goal);
    if (can_be_proved(goal)) goals.push_back(goal);
  }
  if (goals.empty())
    throw InputError(
        "none of these claims has a .bound, or is in a theorem file, which is what prove "
        "certifies");
  return goals;
}

Style outcome_of(const properties::Claim& claim, const Proofs& proofs) {
  const pd::ProofStatus status = overall(proofs);
  if (status == pd::ProofStatus::undecided) return Style::doubtful;
  return (status == pd::ProofStatus::refuted) == (claim.expected == properties::Verdict::refuted)
             ? Style::good
             : Style::bad;
}

pd::Verification verify_text(const std::string& text) {
  const Json json = pd::parse_json(text, 8);
  const bool is_stated =
      json.contains("format") && json["format"] == pd::thm::stated_certificate_format;
  return is_stated ? pd::thm::verify_stated(json) : pd::verify(pd::read_certificate(text));
}

}  // namespace

ExitCode prove(const ProveOptions& options) {
  const std::vector<pd::Goal> goals = goals_for(options);
  if (options.out) {
    std::error_code ignored;
    std::filesystem::create_directories(*options.out, ignored);
    pd::require_writable(*options.out + "/certificate.json");
  }
  const Terminal terminal = Destinations({options.json}).terminal();
  const int jobs = options.jobs > 0 ? options.jobs : pd::processors();
  std::vector<const properties::Claim*> chosen;
  chosen.reserve(goals.size());
  for (const pd::Goal& goal : goals) chosen.push_back(goal.claim);
  const auto sampled = properties::examine_isolated(chosen, {}, {.jobs = jobs});
  auto proofs = pd::prove_all(
      goals, jobs, [&](std::size_t done, std::size_t all) { terminal.progress(done, all, ""); });

  Json claims = Json::array();
  std::set<Style> outcomes;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const properties::Claim* const claim = goals[i].claim;
    hold_against_samples(sampled[i], proofs[i]);
    const Style outcome = *outcomes.insert(outcome_of(*claim, proofs[i])).first;
    terminal.print(fmt::format("{}: {}\n{}", terminal.styled(outcome, claim->id),
                               printable(proof_sentence(goals[i], proofs[i])),
                               later_k_line(sampled[i])));
    const properties::Result* const refutation = first_refutation(proofs[i]);
    if (goals.size() == 1 || outcome != Style::good)
      terminal.print('\n' + proof_table(proofs[i]) +
                     (refutation != nullptr ? '\n' + evidence(*refutation) : ""));

    Json json{
        {"id", claim->id},
        {"expected", name(claim->expected)},
        {"verdict", refutation != nullptr        ? "refuted"
                    : outcome == Style::doubtful ? "inconclusive"
                                                 : "proved"},
        {"counterexample", refutation != nullptr ? to_json(*refutation->counterexample) : Json()}};
    json.update(proofs_json(goals[i], proofs[i]));
    json["sampled"] = name(sampled[i].verdict);
    json["warning"] = sampled[i].warning;
    for (std::size_t j = 0; j < proofs[i].size() && options.out; ++j) {
      const pd::Proof& proof = proofs[i][j];
      if (!proof.is_proved()) continue;
      const std::string file = fmt::format("{}/{}-k{:02}.json", *options.out, claim->id, proof.k);
      pd::write_file(file, proof.certificate);
      json["by_k"][j]["certificate"] = file;
    }
    claims.push_back(json);
  }
  terminal.print(
      "\nEach proof is a certificate that was checked in exact arithmetic, for every function of "
      "the class in every dimension.\n");
  Destinations::write(options.json, [&] {
    return pd::dump({{"format", properties::json_format}, {"claims", claims}}, 2) + '\n';
  });
  return outcomes.contains(Style::bad)        ? ExitCode::unexpected
         : outcomes.contains(Style::doubtful) ? ExitCode::inconclusive
                                              : ExitCode::as_expected;
}

ExitCode verify(const VerifyOptions& options) {
  const Terminal terminal;
  ExitCode worst = ExitCode::as_expected;
  for (const std::string& file : options.files) {
    try {
      const auto [flaw, statement] =
          verify_text(pd::decode_text(pd::read_bytes(file, largest_certificate)));
      terminal.print(
          flaw
              ? terminal.styled(Style::bad, fmt::format("{}: rejected: {}.\n", file, *flaw))
              : terminal.styled(Style::good, file + ": verified.\n") + printable(statement) + '\n');
      if (flaw) worst = std::max(worst, ExitCode::unexpected);
    } catch (const InputError& error) {
      Terminal(true).print(printable(fmt::format("optcheck: {}: {}\n", file, error.what())));
      worst = ExitCode::bad_input;
    }
  }
  return worst;
}

}  // namespace optcheck::cli::detail
