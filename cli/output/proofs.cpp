#include "cli/output/proofs.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "properties/bounds/methods.hpp"
#include "properties/proofs/rounding.hpp"

namespace optcheck::cli::detail {

namespace {

using properties::Json;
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

}  // namespace

properties::detail::Goal goal_of(const properties::Claim& claim, const std::string& k) {
  properties::Bound bound = claim.bound.value();
  bound.k = k;
  return {&claim, bound};
}

const properties::Result* first_refutation(const Proofs& proofs) {
  for (const Proof& proof : proofs) {
    if (proof.status == ProofStatus::refuted) return &proof.run;
  }
  return nullptr;
}

std::string proof_sentence(const properties::Bound& bound, const Proofs& proofs) {
  std::vector<std::string> findings;
  const std::vector<int> proved = ks_with(proofs, {ProofStatus::proved, ProofStatus::tight});
  for (const auto& [what, ks] :
       {std::pair("proved", proved),
        std::pair("refuted by a concrete function", ks_with(proofs, {ProofStatus::refuted})),
        std::pair("neither proved nor refuted", ks_with(proofs, {ProofStatus::undecided}))}) {
    if (!ks.empty()) findings.push_back(fmt::format("{} for k = {}", what, ranges_text(ks)));
  }
  std::string sentence =
      fmt::format("{}, with the step {}{}.", fmt::join(findings, "; "),
                  bound.step.value_or(properties::detail::method_named(bound.method).step),
                  bound.mu ? " and μ/L = " + *bound.mu : "");
  double excess = 0;
  bool is_rounded = false;
  for (const Proof& proof : proofs) {
    if (proof.status == ProofStatus::tight)
      excess = std::max(excess, *proof.upper / proof.allowed - 1);
    is_rounded = is_rounded || proof.is_rounded;
  }
  if (const std::vector<int> tight = ks_with(proofs, {ProofStatus::tight}); !tight.empty()) {
    sentence += fmt::format(
        " At k = {} the bound is tight, and what is proved exceeds it by a relative 1e{:.0f} at "
        "most.",
        ranges_text(tight), std::ceil(std::log10(std::max(excess, 1e-16))));
  }
  if (is_rounded && !proved.empty()) {
    sentence += fmt::format(" The proof covers the method's coefficients rounded to {} decimals.",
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

Json proofs_json(const properties::Bound& bound, const Proofs& proofs) {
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
  return {{"status", name(overall(proofs))},
          {"summary", proof_sentence(bound, proofs)},
          {"by_k", by_k}};
}

std::string with_proofs(const std::string& result, const properties::Bound& bound,
                        const Proofs& proofs) {
  Json json = Json::parse(result);
  json["proof"] = proofs.empty() ? Json() : proofs_json(bound, proofs);
  return properties::detail::dump(json, 2) + '\n';
}

}  // namespace optcheck::cli::detail
