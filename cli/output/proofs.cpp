#include "cli/output/proofs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/output/terminal.hpp"
#include "properties/routines/methods.hpp"
#include "properties/semidefinite/rounding.hpp"
#include "properties/single_k/stated.hpp"

namespace optcheck::cli::detail {

namespace {

using properties::Json;
using properties::detail::Agreement;
using properties::detail::Goal;
using properties::detail::Proof;
using properties::detail::ProofStatus;

/// "1 … 4, 7".
std::string ranges_text(const std::vector<int>& ks) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < ks.size(); first = ++last) {
    while (last + 1 < ks.size() && ks[last + 1] == ks[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(ks[first])
                                   : fmt::format("{} … {}", ks[first], ks[last]));
  }
  return fmt::format("{}", fmt::join(ranges, ", "));
}

std::vector<int> ks_with(const Proofs& proofs, std::initializer_list<ProofStatus> statuses) {
  std::vector<int> ks;
  for (const Proof& proof : proofs) {
    if (std::count(statuses.begin(), statuses.end(), proof.status) > 0) ks.push_back(proof.k);
  }
  return ks;
}

bool reads_mu(const Proofs& proofs) {
  return std::any_of(proofs.begin(), proofs.end(),
                     [](const Proof& proof) { return proof.reads_mu; });
}

std::string step_of(const properties::Bound& bound) {
  return bound.step.value_or(properties::detail::method_named(bound.method).step);
}

/// A strongly convex function is convex, so a proof at μ = 0 covers it if the steps stay the same.
std::string mu_of(const properties::Bound& bound, const Proofs& proofs) {
  return bound.mu.value_or(reads_mu(proofs) ? "0" : "every");
}

std::string scope_text(const Goal& goal, const Proofs& proofs) {
  if (properties::detail::thm::is_stated(*goal.claim)) {
    const std::string fixed = properties::detail::thm::with_horizon(
        *goal.claim->theorem, proofs[0].numbers, proofs[0].k == 0 ? "max(k, 1)" : "k");
    return fixed.empty() ? "every function of its classes" : fixed + " only";
  }
  const properties::Bound& bound = goal.bound;
  const std::string step = "the step " + step_of(bound);
  if (bound.mu) return fmt::format("{} and μ/L = {} only", step, *bound.mu);
  if (reads_mu(proofs)) return step + " and μ = 0 only, since the method reads μ";
  const auto problems = properties::detail::method_named(bound.method).problems;
  return problems == properties::Problems::lipschitz ? step + " only" : step + " only, and every μ";
}

}  // namespace

properties::detail::Goal goal_of(const properties::Claim& claim, const std::string& k) {
  properties::Bound bound = claim.bound.value_or(properties::Bound());
  bound.k = k;
  return {&claim, bound};
}

bool can_be_proved(const Goal& goal) try {
  return (goal.claim->theorem || goal.claim->bound) && !ks_to_prove(goal).empty();
} catch (const properties::InputError&) {
  return false;
}

const properties::Result* first_refutation(const Proofs& proofs) {
  for (const Proof& proof : proofs) {
    if (proof.status == ProofStatus::refuted || proof.status == ProofStatus::contradicted)
      return &proof.run;
  }
  return nullptr;
}

std::string later_k_line(const properties::Result& sampled) {
  if (!sampled.warning.empty()) return "Warning: " + sampled.warning + ".\n";
  if (sampled.verdict != properties::Verdict::inconclusive) return "";
  return printable("Warning: sampling was inconclusive: " + sampled.reason + ".\n");
}

std::string proof_sentence(const Goal& goal, const Proofs& proofs) {
  const properties::Bound& bound = goal.bound;
  const auto& theorem = goal.claim->theorem;
  const bool has_k = !theorem || theorem->lengths || proofs.back().k > 0;
  std::vector<std::string> findings;
  const std::vector<int> proved = ks_with(proofs, {ProofStatus::proved, ProofStatus::tight});
  const std::vector<int> tight = ks_with(proofs, {ProofStatus::tight});
  for (const auto& [what, ks] :
       {std::pair(has_k || tight.empty() ? "proved" : "proved only up to a margin", proved),
        std::pair("refuted by a concrete function", ks_with(proofs, {ProofStatus::refuted})),
        std::pair("refuted by sampling, and so not proved",
                  ks_with(proofs, {ProofStatus::contradicted})),
        std::pair("neither proved nor refuted", ks_with(proofs, {ProofStatus::undecided}))}) {
    if (!ks.empty())
      findings.push_back(has_k ? fmt::format("{} for k = {}", what, ranges_text(ks)) : what);
  }
  std::string sentence =
      fmt::format("{}, with {}.", fmt::join(findings, "; "), scope_text(goal, proofs));
  const auto has = [&](Agreement agreement) {
    return std::any_of(proofs.begin(), proofs.end(), [&](const Proof& proof) {
      return proof.agreement == agreement && proof.status != ProofStatus::refuted &&
             proof.status != ProofStatus::contradicted;
    });
  };
  if (has(Agreement::different)) {
    sentence += fmt::format(
        " The claim's code and its .bound, {} for {}, compare different things on the worst case.",
        bound.inequality, bound.method);
  } else if (has(Agreement::not_tested)) {
    sentence += fmt::format(
        " That is of its .bound, {} for {}. The claim's own code was only sampled, since it could "
        "not be run on the worst case.",
        bound.inequality, bound.method);
  }
  double excess = 0;
  bool is_rounded = false;
  for (const Proof& proof : proofs) {
    if (proof.status == ProofStatus::tight)
      excess = std::max(excess, *proof.upper / proof.allowed - 1);
    is_rounded = is_rounded || proof.is_rounded;
  }
  if (!tight.empty()) {
    sentence += fmt::format(
        " {} bound is tight, and what is proved exceeds it by a relative 1e{:.0f} at "
        "most.",
        has_k ? fmt::format("At k = {} the", ranges_text(tight)) : "The",
        std::ceil(std::log10(std::max(excess, 1e-16))));
  }
  if (is_rounded && !proved.empty()) {
    sentence +=
        properties::detail::thm::is_stated(*goal.claim)
            ? " The proof covers its irrational numbers rounded to 70 bits."
            : fmt::format(" The proof covers the method's coefficients rounded to {} decimals.",
                          properties::detail::rounded_decimals);
  }
  return sentence;
}

std::string proof_table(const Proofs& proofs) {
  std::string table = "  k  worst/bound: attained, and proved at most\n";
  for (const Proof& proof : proofs) {
    const auto ratio = [&](const std::optional<double>& value) {
      return value ? fmt::format("{:.8g}", *value / proof.allowed) : "-";
    };
    table += fmt::format("{:>3}  {:<15}{:<15}{}\n", proof.k, ratio(proof.attained),
                         ratio(proof.upper), name(proof.status));
  }
  return table;
}

Json proofs_json(const Goal& goal, const Proofs& proofs) {
  Json by_k = Json::array();
  for (const Proof& proof : proofs) {
    by_k.push_back(
        {{"k", proof.k},
         {"status", name(proof.status)},
         {"bound", proof.allowed},
         {"proved_upper_bound", properties::detail::number_or_null(proof.upper)},
         {"attained", properties::detail::number_or_null(proof.attained)},
         {"rounded_coefficients", proof.is_rounded},
         {"counterexample",
          proof.status == ProofStatus::refuted ? to_json(*proof.run.counterexample) : Json()}});
  }
  Json covers = Json::object();
  if (goal.claim->bound)
    covers = {{"step", step_of(goal.bound)}, {"mu", mu_of(goal.bound, proofs)}};
  if (properties::detail::thm::is_stated(*goal.claim)) covers["numbers"] = proofs[0].numbers;
  return {{"status", name(overall(proofs))},
          {"summary", proof_sentence(goal, proofs)},
          {"covers", covers},
          {"by_k", by_k}};
}

std::string with_proofs(const std::string& result, const Goal& goal, const Proofs& proofs) {
  Json json = properties::detail::parse_message(result);
  json["proof"] = proofs.empty() ? Json() : proofs_json(goal, proofs);
  return properties::detail::dump(json, 2) + '\n';
}

}  // namespace optcheck::cli::detail
