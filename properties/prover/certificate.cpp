#include "properties/prover/certificate.hpp"

#include <fmt/ranges.h>

#include <unordered_set>

#include "properties/io/words.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/prover/derivations.hpp"
#include "properties/semidefinite/json_part.hpp"
#include "properties/statement/statement.hpp"

namespace optcheck::properties::detail::prover {

namespace {

std::vector<std::string> lines_in(const JsonPart& list) {
  std::vector<std::string> lines;
  for (const JsonPart& line : list.items(kernel::most_proof_lines)) lines.push_back(line.text());
  return lines;
}

KernelProof translated(const thm::Theorem& theorem, const windows::Proof& proof) try {
  if (const auto flaw = windows::flaw_in(theorem, proof)) throw kernel::OutOfReach{*flaw};
  return lifted(theorem, proof);
} catch (const NotLifted& failure) {
  throw kernel::OutOfReach{failure.line ? fmt::format("line {}: {}",
                                                      theorem.assertions[*failure.line].line_number,
                                                      failure.reason)
                                        : failure.reason};
}

/// It gives no more than the theorem does, and shows no less.
void require_claim_of(const thm::Theorem& theorem, const kernel::Claim& claim) {
  const statement::Statement own = statement_of(statement::Vocabulary(theorem));
  std::unordered_set<kernel::Term> givens;
  for (const statement::Hypothesis& given : own.givens) givens.insert(given.formula());
  for (const kernel::Term& given : claim.givens) {
    if (!givens.contains(given))
      throw kernel::OutOfReach{"its claim does not give that " + shortened(printed(given), 200)};
  }
  const std::unordered_set<kernel::Term> shows(claim.shows.begin(), claim.shows.end());
  for (const kernel::Term& goal : own.shows) {
    if (!shows.contains(goal))
      throw kernel::OutOfReach{"its statement does not show that " + shortened(printed(goal), 200)};
  }
}

}  // namespace

std::vector<std::string> own_axioms_in(const thm::Theorem& theorem, const kernel::Claim& claim) {
  std::vector<std::string> axioms;
  for (const statement::Hypothesis& given : statement_of(statement::Vocabulary(theorem)).givens) {
    if (!given.own_axiom.empty() && std::ranges::count(claim.givens, given.formula()) > 0 &&
        std::ranges::count(axioms, given.own_axiom) == 0)
      axioms.push_back(given.own_axiom);
  }
  return axioms;
}

std::string resting_on(const std::vector<std::string>& axioms) {
  if (axioms.empty()) return "";
  return fmt::format(" It rests on the axiom{} {}.", axioms.size() > 1 ? "s" : "",
                     fmt::join(axioms, "; "));
}

std::string write_certificate(const thm::Theorem& theorem, const KernelProof& proof) {
  return dump({{"format", certificate_format},
               {"claim", printed(theorem.block)},
               {"statement", printed(proof.claim)},
               {"steps", proof.steps}},
              1) +
         '\n';
}

KernelProof kernel_proof_in(const Json& certificate) {
  const JsonPart whole{certificate, ""};
  return {kernel::read_claim(lines_in(whole["statement"])), lines_in(whole["steps"])};
}

bool is_for_every_k(const Json& certificate) {
  return certificate.contains("format") &&
         (certificate["format"] == certificate_format ||
          (certificate["format"] == stated_certificate_format && certificate.contains("proof")));
}

Verification verify_derivations(const Json& certificate) try {
  const JsonPart whole{certificate, ""};
  const thm::Theorem theorem = thm::theorem_in_certificate(whole["claim"].text());
  const KernelProof proof = certificate["format"] == certificate_format
                                ? kernel_proof_in(certificate)
                                : translated(theorem, proof_in(certificate));
  require_claim_of(theorem, proof.claim);
  check(proof.claim, proof.steps);
  if (const auto axiom = windows::axiom_restated_by(theorem))
    return {fmt::format("its claim restates an axiom, {}, so it is assumed and not proved", *axiom),
            ""};
  return {std::nullopt,
          fmt::format(
              "{}The kernel has checked it in this form:\n  {}\nEach step and show is proved for "
              "every k, in every dimension and for all values of the numbers.{}",
              printed(theorem.block), fmt::join(printed(proof.claim), "\n  "),
              resting_on(own_axioms_in(theorem, proof.claim))),
          {std::make_shared<thm::Theorem>(theorem)}};
} catch (const kernel::OutOfReach& failure) {
  return {shortened(failure.reason, 400), ""};
}

}  // namespace optcheck::properties::detail::prover
