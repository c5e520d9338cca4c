#include "properties/single_k/prove.hpp"

#include <nlohmann/json.hpp>
#include <numeric>

#include "properties/bounds/parsed_bound.hpp"
#include "properties/engine/examine.hpp"
#include "properties/engine/json.hpp"
#include "properties/engine/processes.hpp"
#include "properties/io/json_text.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/single_k/stated.hpp"
#include "properties/single_k/worst_case.hpp"

namespace optcheck::properties::detail {

namespace {

bool are_close(long double a, long double b) { return std::abs(a - b) <= 1e-6L * std::abs(b); }

/// Runs the claim's own code on the problem that is worst for its declared bound.
void hold_body_against(const Claim& claim, const Question& question, const Trial& worst, int digits,
                       Proof& proof) {
  const Settings settings{.digits = digits, .search_at = {proof.k}};
  const Runner runner(claim, settings);
  Instance problem = worst.instance;
  for (const char* const drawn_step : {"step*L", "step"})
    problem.set({drawn_step, {question.first_step}});
  if (question.guarantee.mu > 0) {
    problem.set({.name = "convexity", .option = "strong"});
    problem.set({"mu/L", {question.guarantee.mu.get_d()}});
  }
  const Trial adapted = runner.run(problem, in_double);
  proof.agreement = Agreement::not_tested;
  if (!adapted.counts() || adapted.instance.find("interpolated") == nullptr) return;

  const Judgement judgement = judge(runner, adapted.instance, true);
  proof.run = result_of(runner, judgement);
  const Peak* const own = judgement.trial.ledger.peak_at(proof.k);
  const Peak* const declared = worst.ledger.peak_at(proof.k);
  if (own == nullptr || !own->is_true_ratio) return;
  const bool is_weaker =
      own->ratio < declared->ratio &&
      are_close(own->ratio * own->denominator, declared->ratio * declared->denominator);
  proof.agreement =
      is_weaker || are_close(own->ratio, declared->ratio) ? Agreement::same : Agreement::different;
}

/// `claim` is null if there is only the question.
Proof settle(const Claim* claim, const Question& question) {
  Proof proof{.k = question.k(),
              .allowed = question.allowed.get_d(),
              .is_rounded = question.is_rounded,
              .reads_mu = question.reads_mu};
  const Claim& declared = question.claim;
  Settings settings = settings_for(question.bound);
  const auto [ends, certificate] = enclose_worst_case(question, Runner(declared, settings));
  const std::optional<Judgement>& run = ends.run;
  const int digits = ends.digits;
  proof.attained = ends.attained;
  if (certificate) {
    proof.upper = static_cast<double>(real_value(certificate->guarantee.bound));
    proof.inequality = inequality_text(certificate->guarantee);
    proof.certificate = write_certificate(*certificate);
    if (*proof.upper <= (1 + proof_tolerance) * proof.allowed) proof.status = ProofStatus::tight;
    if (certificate->guarantee.bound <= question.allowed) proof.status = ProofStatus::proved;
  }
  if (claim != nullptr && claim->recipe.empty()) {
    proof.agreement = Agreement::not_tested;
    if (run) hold_body_against(*claim, question, run->trial, digits, proof);
    const bool is_bound_broken = run && run->finding == Finding::statement_broken;
    if (proof.agreement == Agreement::different || is_bound_broken)
      proof.status = ProofStatus::undecided;
  } else if (run) {
    settings.digits = digits;
    proof.run = result_of(Runner(declared, settings), *run);
  }
  const std::optional<Example>& example = proof.run.counterexample;
  if (example && example->statement && example->statement->k == proof.k)
    proof.status = ProofStatus::refuted;
  return proof;
}

std::string pack_proof(const Proof& proof) {
  return dump(Json::array({proof.k, proof.status, proof.allowed, number_or_null(proof.upper),
                           number_or_null(proof.attained), proof.is_rounded, proof.inequality,
                           proof.certificate, pack(proof.run), proof.reads_mu, proof.agreement,
                           proof.numbers}));
}

Proof unpack_proof(const std::string& message) {
  const Json json = detail::parse_message(message);
  const auto number = [](const Json& item) {
    return item.is_null() ? std::nullopt : std::optional(item.get<double>());
  };
  return {json[0],         json[1],         json[2],
          number(json[3]), number(json[4]), json[5],
          json[6],         json[7],         unpack(json[8].get<std::string>()),
          json[9],         json[10],        json[11]};
}

/// Of an open range, the k that are sampled.
std::pair<int, int> range_of(const Goal& goal, int lowest) {
  const std::string& range = goal.bound.k;
  if (!range.ends_with("..")) return read_range(range, lowest, largest_proved_k);
  const int first =
      read_range(range + std::to_string(largest_proved_k), lowest, largest_proved_k).first;
  return {first, goal.parsed ? goal.parsed->last_k : last_sampled_k(first)};
}

/// A claim from a theorem file is posed from its own lines, so its bound is not read.
Goal with_bound_read(Goal goal) {
  if (goal.parsed || thm::is_stated(*goal.claim)) return goal;
  range_of(goal, 1);  // Its message knows that a proof starts at k = 1.
  goal.parsed.emplace(goal.bound);
  return goal;
}

}  // namespace

std::string_view name(ProofStatus status) {
  return std::array{"proved", "tight", "refuted", "undecided", "contradicted"}.at(
      static_cast<std::size_t>(status));
}

std::vector<int> ks_to_prove(const Goal& goal) {
  if (thm::is_stated(*goal.claim)) return thm::ks_to_prove(*goal.claim->theorem, range_of(goal, 0));
  const Goal read = with_bound_read(goal);
  const auto [first, last] = range_of(read, 1);
  question_of(*read.parsed, last, Units::must_scale);
  std::vector<int> ks(last - first + 1);
  std::iota(ks.begin(), ks.end(), first);
  return ks;
}

std::vector<std::vector<Proof>> prove_all(
    std::vector<Goal> goals, int jobs,
    const std::function<void(std::size_t, std::size_t)>& on_done) {
  std::vector<std::vector<Proof>> proofs(goals.size());
  std::vector<std::pair<int, std::size_t>> work;
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    goals[goal] = with_bound_read(std::move(goals[goal]));
    for (const int k : ks_to_prove(goals[goal])) work.emplace_back(k, goal);
  }
  std::sort(work.rbegin(), work.rend());  // The longest first.
  std::size_t done = 0;
  in_processes(
      work.size(), jobs,
      [&](std::size_t i) {
        const auto& [k, goal] = work[i];
        if (thm::is_stated(*goals[goal].claim))
          return pack_proof(thm::proof_at(*goals[goal].claim, k));
        return pack_proof(
            settle(goals[goal].claim, question_of(*goals[goal].parsed, k, Units::must_scale)));
      },
      [&](std::size_t i, const Ending& ending) {
        proofs[work[i].second].push_back(unpack_proof(ending.value()));
        if (on_done) on_done(++done, work.size());
      });
  for (std::vector<Proof>& own : proofs)
    std::sort(own.begin(), own.end(), [](const Proof& a, const Proof& b) { return a.k < b.k; });
  return proofs;
}

void hold_against_samples(const Result& sampled, std::vector<Proof>& proofs) {
  if (!sampled.counterexample) return;
  // A bound that is refuted from some k on stays proved below it.
  const std::optional<Worked>& broken = sampled.counterexample->statement;
  const int first = overall(proofs) == ProofStatus::refuted && broken ? broken->k.value_or(0) : 0;
  for (Proof& proof : proofs) {
    if (proof.status == ProofStatus::refuted || proof.k < first) continue;
    proof.status = ProofStatus::contradicted;
    proof.run = sampled;
  }
}

Proof worst_case(const std::string& method, const std::string& measure, int k,
                 const std::optional<std::string>& step, const std::optional<std::string>& mu) {
  Bound bound = plain_bound(method, measure);
  bound.step = step;
  bound.mu = mu;
  const Question question = question_at(bound, k, Units::all_one);
  Proof proof = settle(nullptr, question);
  if (measure == "grad_norm") {
    for (std::optional<double>* const end : {&proof.upper, &proof.attained}) {
      if (*end) *end = std::sqrt(**end);
    }
  }
  return proof;
}

ProofStatus overall(const std::vector<Proof>& proofs) {
  for (const ProofStatus status : {ProofStatus::refuted, ProofStatus::contradicted,
                                   ProofStatus::undecided, ProofStatus::tight}) {
    if (std::any_of(proofs.begin(), proofs.end(),
                    [&](const Proof& proof) { return proof.status == status; }))
      return status == ProofStatus::contradicted ? ProofStatus::refuted : status;
  }
  return ProofStatus::proved;
}

}  // namespace optcheck::properties::detail
