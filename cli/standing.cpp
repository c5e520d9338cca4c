#include "cli/standing.hpp"

#include <fmt/format.h>

#include "properties/engine/isolate.hpp"
#include "properties/files/second_opinion.hpp"
#include "properties/io/words.hpp"
#include "properties/language/axioms.hpp"
#include "properties/language/print.hpp"
#include "properties/prover/certificate.hpp"

namespace optcheck::cli::detail {

namespace {

namespace prover = properties::detail::prover;
namespace thm = properties::detail::thm;

/// line 12, step "descent".
std::string line_name(const thm::Assertion& line) {
  return fmt::format("line {}, {}", line.line_number,
                     line.is(thm::Keyword::step)
                         ? "step \"" + line.line.text + '"'
                         : "show " + properties::detail::shortened(printed(line.line.subject), 80));
}

std::string obstacle_sentence(const Standing& standing) {
  const std::string& obstacle = standing.every_k.obstacle;
  const std::optional<int>& stuck_at = standing.every_k.stuck_at;
  if (obstacle.empty()) return "";
  return fmt::format(
      " Not proved for every k: {}{}{}.",
      stuck_at ? line_name(standing.goal.claim->theorem->assertions[*stuck_at]) + ": " : "",
      obstacle,
      obstacle.find("its budget") == std::string::npos ? "" : ", which prove --budget raises");
}

std::string left_out_sentence(const Standing& standing) {
  std::string names;
  for (const int line : standing.every_k.left_out)
    names +=
        (names.empty() ? "" : "; ") + line_name(standing.goal.claim->theorem->assertions[line]);
  return names.empty() ? "" : " Neither derived nor needed: " + names + '.';
}

std::string complete_sentence(const thm::Theorem& theorem) {
  const char* const extent = !theorem.lengths           ? "in full"
                             : theorem.lengths->highest ? "for every k of its range"
                                                        : "for every k";
  return fmt::format("proved {}, in every dimension and for all values of its numbers.", extent);
}

void notify(const properties::Claim& claim, const std::string& notice) {
  const Terminal notices(true);
  notices.progress(0, 0, "");
  notices.print(printable(fmt::format("{}: {}\n", claim.id, notice)));
}

/// It is printed by the process that searches.
void report_delay(const properties::Claim& claim, int line, const std::string& obstacle) {
  notify(claim, fmt::format("no sample refutes it. Still searching at {}{}.",
                            line_name(claim.theorem->assertions[line]),
                            obstacle.empty() ? "" : ": " + obstacle));
}

/// No instance has met its hypotheses.
bool may_be_empty(const properties::Claim& claim, const properties::Result& sampled) {
  return claim.theorem && !sampled.counterexample &&
         (sampled.cases == 0 || prover::lacks_members(*claim.theorem, sampled));
}

std::vector<Standing> standings_for_every_k(Claims claims, Results sampled,
                                            const std::optional<std::string>& k, int jobs,
                                            const Terminal& terminal, int budget) {
  std::vector<Standing> standings;
  std::vector<prover::Request> requests;
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    standings.push_back({goal_of(*claims[i], k.value_or(usual_proof_range)), &sampled[i]});
    if (!claims[i]->theorem || sampled[i].counterexample || may_be_empty(*claims[i], sampled[i]))
      continue;
    requests.push_back({claims[i]->theorem.get(),
                        {budget, sampled[i].verdict == properties::Verdict::holds, true,
                         std::bind_front(report_delay, std::cref(*claims[i]))}});
    positions.push_back(i);
  }
  const auto attempts = prover::attempt_proofs(requests, jobs, [&](std::size_t done) {
    terminal.progress(done, requests.size(), "proofs for every k");
  });
  for (std::size_t j = 0; j < positions.size(); ++j)
    standings[positions[j]].every_k =
        prover::with_spare_steps_sampled(*requests[j].theorem, attempts[j]);
  return standings;
}

std::vector<Standing*> wanting_single_k(std::vector<Standing>& standings, bool is_asked_for) {
  std::vector<Standing*> wanting;
  for (Standing& standing : standings) {
    const properties::Claim& claim = *standing.goal.claim;
    const bool is_settled = standing.every_k.is_complete() || standing.sampled->counterexample;
    if ((is_asked_for || claim.bound || !is_settled) && !may_be_empty(claim, *standing.sampled) &&
        standing.every_k.axiom.empty() && can_be_proved(standing.goal))
      wanting.push_back(&standing);
  }
  return wanting;
}

void try_single_k(const std::vector<Standing*>& standings, int jobs, const Terminal& terminal) {
  std::vector<properties::detail::Goal> goals;
  goals.reserve(standings.size());
  for (const Standing* const standing : standings) goals.push_back(standing->goal);
  const auto proofs = properties::detail::prove_all(
      goals, jobs,
      [&](std::size_t done, std::size_t all) { terminal.progress(done, all, "proofs"); });
  for (std::size_t i = 0; i < standings.size(); ++i)
    hold_against_samples(*standings[i]->sampled, standings[i]->single_k = proofs[i]);
}

}  // namespace

const char* name(Standing::Kind kind) {
  return std::array{"complete", "some-k", "sampled", "refuted", "assumed", "inconclusive"}
      [static_cast<std::size_t>(kind)];
}

const char* label_of(Standing::Kind kind) {
  return std::array{
      "proved for every k", "proved for single k", "held on samples", "refuted", "assumed",
      "inconclusive"}[static_cast<std::size_t>(kind)];
}

const properties::Result* Standing::refutation() const {
  const properties::Result* const by_proof = first_refutation(single_k);
  return by_proof == nullptr && sampled->counterexample ? sampled : by_proof;
}

const properties::Result& Standing::plainest() const {
  const bool is_sampled_false = sampled->counterexample && sampled->counterexample->statement;
  return is_sampled_false || refutation() == nullptr ? *sampled : *refutation();
}

Standing::Kind Standing::kind() const {
  if (refutation() != nullptr) return Kind::refuted;
  if (every_k.is_complete()) return Kind::complete;
  if (!every_k.axiom.empty()) return Kind::assumed;
  // A program does not see a line that has no value, as with ∞ − ∞.
  if (sampled->undecided && goal.claim->theorem) return Kind::inconclusive;
  if (!single_k.empty() && overall(single_k) <= properties::detail::ProofStatus::tight)
    return Kind::some_k;
  return sampled->verdict == properties::Verdict::holds ? Kind::sampled : Kind::inconclusive;
}

std::vector<std::string> Standing::own_axioms() const {
  const auto& theorem = goal.claim->theorem;
  if (kind() == Kind::complete) return every_k.own_axioms;
  return kind() == Kind::some_k && theorem ? thm::own_axioms(*theorem) : std::vector<std::string>();
}

std::string Standing::sentence() const {
  const Kind found = kind();
  if (found == Kind::complete)
    return complete_sentence(*goal.claim->theorem) + prover::resting_on(own_axioms()) +
           left_out_sentence(*this);
  if (found == Kind::assumed)
    return fmt::format("assumed, and not proved: it restates an axiom{}, {}.",
                       thm::has_own_classes(*goal.claim->theorem) ? "" : " of the kernel",
                       every_k.axiom);
  if (goal.claim->theorem && sampled->witness) return "shown by an instance, in high precision.";
  const std::string by_k = single_k.empty() ? "" : proof_sentence(goal, single_k);
  if (found == Kind::refuted) {
    const bool has_own =
        std::any_of(single_k.begin(), single_k.end(), [](const properties::detail::Proof& proof) {
          return proof.status != properties::detail::ProofStatus::contradicted;
        });
    return has_own ? by_k : "refuted by sampling, and so not proved.";
  }
  if (found == Kind::some_k)
    return by_k + prover::resting_on(own_axioms()) + obstacle_sentence(*this);
  return (found == Kind::sampled ? "held on samples" : "inconclusive on samples") +
         (by_k.empty() ? "." : "; " + by_k) + obstacle_sentence(*this);
}

std::vector<Standing> standings_of(Claims claims, Results sampled,
                                   const std::optional<std::string>& k, int jobs,
                                   const Terminal& terminal, int budget) {
  std::vector<Standing> standings =
      standings_for_every_k(claims, sampled, k, jobs, terminal, budget);
  try_single_k(wanting_single_k(standings, k.has_value()), jobs, terminal);
  return standings;
}

std::vector<Standing> sample_and_prove(Claims claims, std::vector<properties::Result>& sampled,
                                       const std::optional<std::string>& k, int jobs,
                                       const Terminal& terminal, int budget) {
  sampled = properties::examine_isolated(claims, {.looks_past_the_samples = false}, {.jobs = jobs});
  std::vector<Standing> standings =
      standings_for_every_k(claims, sampled, k, jobs, terminal, budget);

  std::vector<std::size_t> positions;
  std::vector<const properties::Claim*> open;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (standings[i].every_k.is_complete() || sampled[i].counterexample) continue;
    positions.push_back(i);
    open.push_back(claims[i]);
  }
  auto further = properties::examine_isolated(open, {}, {.jobs = jobs});
  for (std::size_t j = 0; j < positions.size(); ++j) {
    if (further[j].counterexample) standings[positions[j]].every_k = {};
    sampled[positions[j]] = std::move(further[j]);
  }

  const std::vector<Standing*> waiting = wanting_single_k(standings, k.has_value());
  for (const Standing* const standing : waiting) {
    if (!standing->every_k.obstacle.empty())
      notify(*standing->goal.claim, "trying single k." + obstacle_sentence(*standing));
  }
  try_single_k(waiting, jobs, terminal);
  return standings;
}

}  // namespace optcheck::cli::detail
