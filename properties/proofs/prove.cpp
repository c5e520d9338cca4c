#include "properties/proofs/prove.hpp"

#include <nlohmann/json.hpp>

#include "properties/engine/examine.hpp"
#include "properties/engine/processes.hpp"
#include "properties/engine/runner.hpp"
#include "properties/io/json.hpp"
#include "properties/proofs/certificate.hpp"
#include "properties/proofs/question.hpp"
#include "properties/proofs/realise.hpp"
#include "properties/proofs/rounding.hpp"

namespace optcheck::properties::detail {

namespace {

/// The first estimate that stands the exact check, and its bound.
std::optional<Rational> certify(const Question& question, const std::vector<Estimate>& estimates,
                                Proof& proof) {
  for (const Estimate& estimate : estimates) {
    Certificate certificate{question.bound.method, *question.bound.step, question.bound.mu,
                            question.guarantee, estimate.multipliers};
    certificate.guarantee.bound = rounded_up(estimate.bound);
    if (flaw_in(certificate.guarantee, certificate.multipliers)) continue;
    proof.upper = static_cast<double>(real_value(certificate.guarantee.bound));
    proof.inequality = inequality_text(certificate.guarantee);
    proof.certificate = write_certificate(certificate);
    return certificate.guarantee.bound;
  }
  return std::nullopt;
}

/// Runs the claim's own code on each problem in double, and on the worst of them in high precision.
void attain(const Claim& claim, const std::vector<Instance>& problems, Proof& proof) {
  const Settings settings{.search_at = {proof.k}};
  const Runner runner(claim, settings);
  std::multimap<double, Instance, std::greater<>> by_ratio;
  for (const Instance& problem : problems) {
    Trial trial = runner.run(problem, in_double);  // It keeps only the fields that the claim draws.
    const Peak* const peak = trial.ledger.peak_at(proof.k);
    if (trial.counts() && trial.instance.find("interpolated") != nullptr)
      by_ratio.emplace(peak != nullptr ? peak->ratio : 0, std::move(trial.instance));
  }
  if (by_ratio.empty()) return;
  proof.run = replay(claim, by_ratio.begin()->second, settings);
  if (proof.run.tightness_by_k.contains(proof.k))
    proof.attained = proof.run.tightness_by_k[proof.k] * proof.allowed;
}

Proof settle(const Claim& claim, const Question& question) {
  const int k = static_cast<int>(question.guarantee.scheme.iterates.size());
  Proof proof{.k = k, .allowed = question.allowed.get_d(), .is_rounded = question.is_rounded};
  const Inequalities inequalities = inequalities_of(question.guarantee);
  const std::vector<Estimate> estimates = Estimation(inequalities, question.guarantee.mu).solve();
  const std::optional<Rational> upper = certify(question, estimates, proof);
  std::vector<Instance> problems;
  problems.reserve(estimates.size());
  for (const Estimate& estimate : estimates)
    problems.push_back(realise(question.guarantee, inequalities, estimate.worst));
  attain(claim, problems, proof);

  if (upper && *upper <= question.allowed) {
    proof.status = ProofStatus::proved;
  } else if (upper && *proof.upper <= (1 + proof_tolerance) * proof.allowed) {
    proof.status = ProofStatus::tight;
  }
  // This outweighs a certificate too: the claim's code may say more than its declared bound.
  const std::optional<Example>& example = proof.run.counterexample;
  if (example && example->statement && example->statement->k == k)
    proof.status = ProofStatus::refuted;
  return proof;
}

std::string pack_proof(const Proof& proof) {
  return dump(Json::array({proof.k, proof.status, proof.allowed, number_or_null(proof.upper),
                           number_or_null(proof.attained), proof.is_rounded, proof.inequality,
                           proof.certificate, pack(proof.run)}));
}

Proof unpack_proof(const std::string& message) {
  const Json json = Json::parse(message);
  const auto number = [](const Json& item) {
    return item.is_null() ? std::nullopt : std::optional(item.get<double>());
  };
  return {json[0],         json[1],         json[2],
          number(json[3]), number(json[4]), json[5],
          json[6],         json[7],         unpack(json[8].get<std::string>())};
}

}  // namespace

std::string_view name(ProofStatus status) {
  return std::array{"proved", "tight", "refuted", "undecided"}.at(static_cast<std::size_t>(status));
}

void require_provable(const Bound& bound) {
  question_of(bound, range_to_prove(bound).second, Units::must_scale);
  require_sdp_solver();
}

std::vector<std::vector<Proof>> prove_all(
    const std::vector<Goal>& goals, int jobs,
    const std::function<void(std::size_t, std::size_t)>& on_done) {
  std::vector<std::vector<Proof>> proofs(goals.size());
  std::vector<std::pair<int, std::size_t>> work;
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    const auto [first, last] = range_to_prove(goals[goal].bound);
    for (int k = first; k <= last; ++k) work.emplace_back(k, goal);
  }
  std::sort(work.rbegin(), work.rend());  // The longest first.
  std::size_t done = 0;
  in_processes(
      work.size(), jobs,
      [&](std::size_t i) {
        const auto& [k, goal] = work[i];
        return pack_proof(
            settle(*goals[goal].claim, question_of(goals[goal].bound, k, Units::must_scale)));
      },
      [&](std::size_t i, const Ending& ending) {
        proofs[work[i].second].push_back(unpack_proof(ending.value()));
        if (on_done) on_done(++done, work.size());
      });
  for (std::vector<Proof>& own : proofs)
    std::sort(own.begin(), own.end(), [](const Proof& a, const Proof& b) { return a.k < b.k; });
  return proofs;
}

Proof worst_case(const std::string& method, const std::string& measure, int k,
                 const std::optional<std::string>& step, const std::optional<std::string>& mu) {
  Bound bound = plain_bound(method, measure);
  bound.step = step;
  bound.mu = mu;
  const Question question = question_of(bound, k, Units::all_one);
  require_sdp_solver();
  return settle(claim_of(question.bound), question);
}

ProofStatus overall(const std::vector<Proof>& proofs) {
  for (const ProofStatus status :
       {ProofStatus::refuted, ProofStatus::undecided, ProofStatus::tight}) {
    if (std::any_of(proofs.begin(), proofs.end(),
                    [&](const Proof& proof) { return proof.status == status; }))
      return status;
  }
  return ProofStatus::proved;
}

}  // namespace optcheck::properties::detail
