#include "cli/proving.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/constants.hpp"
#include "cli/latex/entries.hpp"
#include "cli/loading.hpp"
#include "cli/output/coq_files.hpp"
#include "cli/output/derivations.hpp"
#include "cli/output/destinations.hpp"
#include "cli/output/findings.hpp"
#include "cli/standing.hpp"
#include "properties/bounds/parsed_bound.hpp"
#include "properties/claims/registry.hpp"
#include "properties/engine/isolate.hpp"
#include "properties/engine/processes.hpp"
#include "properties/files/second_opinion.hpp"
#include "properties/io/text_file.hpp"
#include "properties/prover/certificate.hpp"
#include "properties/single_k/certificate.hpp"
#include "properties/single_k/question.hpp"
#include "properties/single_k/stated_certificate.hpp"

namespace optcheck::cli::detail {

namespace {

namespace pd = properties::detail;
using properties::InputError;
using properties::Json;

constexpr std::size_t largest_certificate = 32 << 20;
constexpr int deepest_certificate = 16;

bool is_among(const std::vector<std::string>& patterns, const properties::Claim& claim) {
  return std::count(patterns.begin(), patterns.end(), claim.id) > 0;
}

/// A prover can read a claim of a theorem file, or a .bound.
std::vector<const properties::Claim*> claims_for(const ProveOptions& options,
                                                 const std::vector<std::string>& patterns) {
  if (options.k && !options.k->ends_with("..")) pd::read_range(*options.k, 0, pd::largest_proved_k);
  const auto readable = [](std::span<const std::string> some) {
    auto claims = properties::Catalogue::registered().matching(some);
    std::erase_if(claims,
                  [](const properties::Claim* claim) { return !claim->theorem && !claim->bound; });
    if (claims.empty()) {
      throw InputError(fmt::format(
          "no claim{} has a .bound, or is in a theorem file, which is what prove certifies",
          some.empty() ? "" : " that matches '" + some[0] + '\''));
    }
    return claims;
  };
  for (const std::string& pattern : patterns) readable({&pattern, 1});
  std::vector<const properties::Claim*> claims = readable(patterns);
  for (const properties::Claim* const claim : claims) {
    if (!claim->theorem) ks_to_prove(goal_of(*claim, options.k.value_or(usual_proof_range)));
  }
  return claims;
}

Style outcome_of(const Standing& standing) {
  const Standing::Kind kind = standing.kind();
  if (kind == Standing::Kind::sampled || kind == Standing::Kind::inconclusive)
    return Style::doubtful;
  return (kind == Standing::Kind::refuted) ==
                 (standing.goal.claim->expected == properties::Verdict::refuted)
             ? Style::good
             : Style::bad;
}

std::string found_lines(const Standing& standing) {
  const std::vector<std::string>& lines = standing.every_k.put_in;
  if (lines.empty()) return "";
  return printable(fmt::format("It puts in:\n  {}\n", fmt::join(lines, "\n  ")));
}

std::string details_text(const Standing& standing) {
  const properties::Result* const refutation = standing.refutation();
  const auto& theorem = standing.goal.claim->theorem;
  const bool has_table = !standing.single_k.empty() && (!theorem || theorem->lengths ||
                                                        standing.kind() != Standing::Kind::sampled);
  return (standing.every_k.is_complete() ? proof_text(shown_proof(standing.every_k.derivations))
                                         : "") +
         (has_table ? '\n' + proof_table(standing.single_k) : "") +
         (refutation != nullptr ? '\n' + evidence(*refutation) : "");
}

Json standing_json(const Standing& standing) {
  using enum Standing::Kind;
  const Standing::Kind kind = standing.kind();
  const properties::Claim& claim = *standing.goal.claim;
  const char* const verdict = kind == complete || kind == some_k ? "proved"
                              : kind == sampled                  ? "inconclusive"
                                                                 : name(kind);
  Json json{
      {"id", claim.id},
      {"expected", name(claim.expected)},
      {"verdict", verdict},
      {"complete", kind == complete},
      {"standing", name(kind)},
      {"counterexample",
       kind == refuted ? to_json(*standing.refutation()->counterexample) : Json()},
      {"status", kind == complete || kind == refuted || kind == assumed ? verdict : "undecided"},
      {"covers", Json()},
      {"by_k", Json::array()},
      {"certificate", Json()}};
  if (!standing.single_k.empty()) json.update(proofs_json(standing.goal, standing.single_k));
  if (kind == complete && json["status"] == "undecided") json["status"] = verdict;
  json["rests_on"] = standing.own_axioms();
  json["summary"] = standing.sentence();
  const std::optional<int> stuck_at = standing.every_k.stuck_at;
  json["unproved_line"] =
      stuck_at ? Json(claim.theorem->assertions[*stuck_at].line_number) : Json();
  json["unneeded_lines"] = Json::array();
  for (const int line : standing.every_k.left_out)
    json["unneeded_lines"].push_back(claim.theorem->assertions[line].line_number);
  json["found_lines"] = standing.every_k.put_in;
  json["sampled"] = name(standing.sampled->verdict);
  json["warning"] = standing.sampled->warning;
  return json;
}

void write_certificates(const Standing& standing, const std::string& folder, Json& json) {
  const auto written = [&](const std::string& ending, const std::string& certificate) {
    std::string file = fmt::format("{}/{}{}.json", folder, standing.goal.claim->id, ending);
    pd::write_file(file, certificate);
    return file;
  };
  if (standing.kind() == Standing::Kind::complete)
    json["certificate"] = written("", standing.every_k.certificate);
  for (std::size_t i = 0; i < standing.single_k.size(); ++i) {
    const pd::Proof& proof = standing.single_k[i];
    if (proof.is_proved())
      json["by_k"][i]["certificate"] = written(fmt::format("-k{:02}", proof.k), proof.certificate);
  }
}

/// Before the work, so that a folder which cannot be written to costs none.
void make_folder(const std::string& folder, const std::string& first_file) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  pd::require_writable(folder + '/' + first_file);
}

pd::Verification verify_text(const std::string& text) {
  const Json json = pd::parse_json(text, deepest_certificate);
  if (pd::prover::is_for_every_k(json)) return pd::prover::verify_derivations(json);
  return json.contains("format") && json["format"] == pd::stated_certificate_format
             ? pd::thm::verify_stated(json)
             : pd::verify(pd::read_certificate(text));
}

ExitCode report_verification(const Terminal& terminal, const std::string& file,
                             const pd::Verification& found, bool kernel_only) {
  if (found.flaw) {
    terminal.print(terminal.styled(
        Style::bad, printable(fmt::format("{}: rejected: {}.\n", file, *found.flaw))));
    return ExitCode::unexpected;
  }
  std::string opinion =
      kernel_only || found.proved.empty() ? "It was not sampled." : "Sampling agrees.";
  for (std::size_t i = 0; i < found.proved.size() && !kernel_only; ++i) {
    const properties::Result sampled = pd::prover::second_opinion(*found.proved[i]);
    if (sampled.counterexample) {
      terminal.print(terminal.styled(
          Style::bad,
          printable(fmt::format("{}: {}.\n", file, pd::prover::disagreement_text(sampled)))));
      return ExitCode::own_fault;
    }
    if (pd::prover::lacks_members(*found.proved[i], sampled)) {
      terminal.print(terminal.styled(
          Style::doubtful,
          printable(fmt::format("{}: inconclusive: its lines follow from its axioms, but no member "
                                "of its classes was found, so it may say nothing.\n",
                                file))));
      return ExitCode::inconclusive;
    }
    if (sampled.verdict != properties::Verdict::holds)
      opinion = "Sampling has no opinion: " + sampled.reason + '.';
  }
  terminal.print(terminal.styled(Style::good, file + ": verified.\n") +
                 printable(found.statement + '\n' + opinion) + '\n');
  return ExitCode::as_expected;
}

}  // namespace

ExitCode prove(const ProveOptions& options) {
  std::vector<std::string> patterns = load_files(options.load, options.patterns, true);
  if (options.out) make_folder(*options.out, "certificate.json");
  if (options.coq) make_folder(*options.coq, "_CoqProject");
  const Terminal terminal = Destinations({options.json, options.latex}).terminal();
  const int jobs = options.jobs > 0 ? options.jobs : pd::processors();
  const int budget = options.budget.value_or(pd::prover::usual_budget);
  const std::vector<Answered> answers = answer_open_claims(patterns, budget, jobs, terminal);
  std::vector<const properties::Claim*> claims;
  if (!patterns.empty() || options.patterns.empty()) claims = claims_for(options, patterns);
  std::set<Style> outcomes;
  Json constants = Json::array();
  for (const Answered& answer : answers) {
    const Style outcome = answer.claim ? Style::good : Style::doubtful;
    outcomes.insert(outcome);
    terminal.print(
        fmt::format("{}: {}\n", terminal.styled(outcome, answer.id), printable(answer.sentence())));
    constants.push_back(answer.json());
    if (answer.claim) claims.push_back(&*answer.claim);
  }

  std::vector<properties::Result> sampled;
  Json results = Json::array();
  std::map<Standing::Kind, int> counts;
  const std::vector<Standing> standings =
      sample_and_prove(claims, sampled, options.k, jobs, terminal, budget);
  for (const Standing& standing : standings) {
    const properties::Claim& claim = *standing.goal.claim;
    const Style outcome = outcome_of(standing);
    // A glob also takes in claims that no proof is asked of.
    if (standing.kind() != Standing::Kind::sampled || claim.bound || is_among(patterns, claim))
      outcomes.insert(outcome);
    ++counts[standing.kind()];
    terminal.print(fmt::format(
        "{}: {}\n{}", terminal.styled(outcome, claim.id), printable(standing.sentence()),
        standing.every_k.is_complete() ? "" : later_k_line(*standing.sampled)));
    if (standing.kind() == Standing::Kind::complete) terminal.print(found_lines(standing));
    if (claims.size() == 1 || outcome != Style::good) terminal.print(details_text(standing));
    results.push_back(standing_json(standing));
    if (options.out) write_certificates(standing, *options.out, results.back());
  }
  std::vector<std::string> tally;
  tally.reserve(counts.size());
  for (const auto& [kind, count] : counts)
    tally.push_back(fmt::format("{} {}", count, label_of(kind)));
  if (!tally.empty())
    terminal.print(
        fmt::format("\n{}.\nEach proof is a certificate that was checked in exact arithmetic, for "
                    "every function of the class in every dimension.\n",
                    fmt::join(tally, ", ")));
  if (options.coq) terminal.print(printable(write_coq_files(*options.coq, standings)));
  Destinations::write(options.latex, [&] {
    std::vector<latex::Entry> entries;
    std::ranges::transform(standings, back_inserter(entries), latex::entry_for);
    return latex::document(entries, options.beamer);
  });
  Destinations::write(options.json, [&] {
    return pd::dump(
               {{"format", properties::json_format}, {"claims", results}, {"constants", constants}},
               2) +
           '\n';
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
      const pd::Verification found =
          verify_text(pd::decode_text(pd::read_bytes(file, largest_certificate)));
      worst = std::max(worst, report_verification(terminal, file, found, options.kernel_only));
    } catch (const InputError& error) {
      Terminal(true).print(printable(fmt::format("optcheck: {}: {}\n", file, error.what())));
      worst = std::max(worst, ExitCode::bad_input);
    }
  }
  return worst;
}

}  // namespace optcheck::cli::detail
