#include "cli/proving.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/output/destinations.hpp"
#include "cli/output/findings.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/engine/processes.hpp"
#include "properties/io/text_file.hpp"
#include "properties/proofs/certificate.hpp"
#include "properties/proofs/question.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pd = properties::detail;
using properties::InputError;
using properties::Json;

constexpr std::size_t largest_certificate = 32 << 20;

std::vector<pd::Goal> goals_for(const ProveOptions& options) {
  const auto& catalogue = properties::Catalogue::registered();
  const auto goals_matching = [&](std::span<const std::string> patterns) {
    std::vector<pd::Goal> goals;
    for (const properties::Claim* const claim : catalogue.matching(patterns)) {
      if (claim->bound) goals.push_back(goal_of(*claim, options.k));
    }
    if (goals.empty()) {
      throw InputError(fmt::format("no claim{} has a .bound, which is what prove certifies",
                                   patterns.empty() ? "" : " that matches '" + patterns[0] + '\''));
    }
    return goals;
  };
  for (const std::string& pattern : options.patterns) goals_matching({&pattern, 1});
  return goals_matching(options.patterns);
}

Style outcome_of(const properties::Claim& claim, const Proofs& proofs) {
  const pd::ProofStatus status = overall(proofs);
  if (status == pd::ProofStatus::undecided) return Style::doubtful;
  return (status == pd::ProofStatus::refuted) == (claim.expected == properties::Verdict::refuted)
             ? Style::good
             : Style::bad;
}

/// To the digits on which the two ends agree.
std::string worst_case_lines(const pd::Proof& proof) {
  std::string value;
  if (proof.is_exact()) {
    const double width = std::max(std::abs(1 - *proof.attained / *proof.upper), 1e-7);
    value = fmt::format("{:.{}g}", *proof.upper, static_cast<int>(std::lround(-std::log10(width))));
  } else if (proof.upper) {
    value = fmt::format("unsettled: it lies between {:.7g} and {:.7g}", proof.attained.value_or(0),
                        *proof.upper);
  } else {
    value = fmt::format("unsettled: it is at least {:.7g}, and may be infinite",
                        proof.attained.value_or(0));
  }
  return fmt::format(
      "worst case  {}\nproved      {}{}\nattained    {}\n", value,
      proof.upper ? proof.inequality : "no bound was found",
      proof.upper && proof.is_rounded ? ", for the method's coefficients rounded to fractions" : "",
      proof.attained
          ? fmt::format("{:.10g}, by a concrete function in high precision", *proof.attained)
          : "no concrete function was found");
}

}  // namespace

ExitCode worst_case(const WorstCaseOptions& options) {
  const Terminal terminal = Destinations({options.certificate, options.json}).terminal();
  const pd::Proof proof =
      pd::worst_case(options.method, options.measure, options.k, options.step, options.mu);
  const std::string step = options.step.value_or(pd::method_named(options.method).step);
  terminal.print(terminal.styled(
      Style::bold, fmt::format("{}, step {}{}, k = {}\n", options.method, step,
                               options.mu ? ", mu/L = " + *options.mu : "", options.k)));
  terminal.print(worst_case_lines(proof));
  if (proof.upper) Destinations::write(options.certificate, [&] { return proof.certificate; });
  Destinations::write(options.json, [&] {
    const auto example = proof.run.counterexample ? proof.run.counterexample : proof.run.tightest;
    const Json upper = pd::number_or_null(proof.upper);
    return pd::dump({{"format", properties::json_format},
                     {"method", options.method},
                     {"measure", options.measure},
                     {"k", options.k},
                     {"step", step},
                     {"mu", options.mu.value_or("0")},
                     {"value", proof.is_exact() ? upper : Json()},
                     {"settled", proof.is_exact()},
                     {"proved_upper_bound", upper},
                     {"attained", pd::number_or_null(proof.attained)},
                     {"statement", proof.inequality},
                     {"rounded_coefficients", proof.is_rounded},
                     {"instance", example ? to_json(*example) : Json()}},
                    2) +
           '\n';
  });
  return proof.is_exact() ? ExitCode::as_expected : ExitCode::inconclusive;
}

ExitCode prove(const ProveOptions& options) {
  const std::vector<pd::Goal> goals = goals_for(options);
  for (const pd::Goal& goal : goals) pd::require_provable(goal.bound);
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
    const auto& [claim, bound] = goals[i];
    hold_against_samples(sampled[i], proofs[i]);
    const Style outcome = *outcomes.insert(outcome_of(*claim, proofs[i])).first;
    terminal.print(fmt::format("{}: {}\n{}", terminal.styled(outcome, claim->id),
                               printable(proof_sentence(bound, proofs[i])),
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
    json.update(proofs_json(bound, proofs[i]));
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
      const auto [flaw, statement] = pd::verify(
          pd::read_certificate(pd::decode_text(pd::read_bytes(file, largest_certificate))));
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
