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
  const statement::Statement own = statement_of(statement::Vocabulary(theorem), claim.givens);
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

thm::Block without_steps(thm::Block block) {
  std::erase_if(block.lines,
                [](const thm::Line& line) { return line.keyword == thm::Keyword::step; });
  return block;
}

/// Whatever the order of its lines, and whatever is said of their proof.
std::string statement_text(const thm::Block& whole) {
  thm::Block block = without_steps(whole);
  for (thm::Line& line : block.lines) line.is_by_induction = false;
  std::ranges::sort(block.lines, {}, [](const thm::Line& line) { return printed(line); });
  return printed(block);
}

/// Returns its strict form, as text.
std::string checked(const Json& certificate, const thm::Theorem& theorem,
                    std::vector<std::string>& own_axioms) {
  const KernelProof proof = certificate["format"] == certificate_format
                                ? kernel_proof_in(certificate)
                                : translated(theorem, proof_in(certificate));
  require_claim_of(theorem, proof.claim);
  check(proof.claim, proof.steps);
  for (std::string& axiom : own_axioms_in(theorem, proof.claim)) {
    if (std::ranges::count(own_axioms, axiom) == 0) own_axioms.push_back(std::move(axiom));
  }
  return fmt::format("in this form:\n  {}\n", fmt::join(printed(proof.claim), "\n  "));
}

std::string checked_parts(const Json& certificate, const thm::Theorem& theorem,
                          std::vector<std::string>& own_axioms) {
  const std::vector<Json> parts = parts_in(certificate);
  kernel::require(parts.size() == theorem.parts.size(), "it does not have the parts of its claim");
  kernel::require(without_steps(theorem.block).lines == theorem.block.lines,
                  "a step stands outside its parts");
  std::string text = "in parts.\n";
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const thm::Theorem part = thm::theorem_in_certificate(JsonPart{parts[i], ""}["claim"].text());
    kernel::require(JsonPart{parts[i], ""}["format"].json == certificate_format &&
                        statement_text(part.block) == statement_text(theorem.parts[i].block),
                    "a part of it is of another claim");
    text += fmt::format("{}That is checked {}", printed(part.block),
                        checked(parts[i], part, own_axioms));
  }
  return text;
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

std::string join_parts(const thm::Theorem& theorem, const std::vector<std::string>& certificates) {
  Json parts = Json::array();
  for (const std::string& part : certificates) parts.push_back(parse_message(part));
  return dump({{"format", parts_certificate_format},
               {"claim", printed(without_steps(theorem.block))},
               {"parts", parts}},
              1) +
         '\n';
}

std::vector<Json> parts_in(const Json& certificate) {
  std::vector<Json> parts;
  if (certificate["format"] != parts_certificate_format) {
    parts.push_back(certificate);
    return parts;
  }
  for (const JsonPart& part :
       JsonPart{certificate, ""}["parts"].items(2 * thm::most_lines_in_a_claim))
    parts.push_back(part.json);
  return parts;
}

KernelProof kernel_proof_in(const Json& certificate) {
  const JsonPart whole{certificate, ""};
  return {kernel::read_claim(lines_in(whole["statement"])), lines_in(whole["steps"])};
}

bool is_for_every_k(const Json& certificate) {
  if (!certificate.contains("format")) return false;
  const Json& format = certificate["format"];
  if (format == stated_certificate_format) return certificate.contains("proof");
  return std::ranges::count(std::array<Json, 2>{certificate_format, parts_certificate_format},
                            format) > 0;
}

Verification verify_derivations(const Json& certificate) try {
  const JsonPart whole{certificate, ""};
  const thm::Theorem theorem = thm::theorem_in_certificate(whole["claim"].text());
  std::vector<std::string> own_axioms;
  const std::string strict = certificate["format"] == parts_certificate_format
                                 ? checked_parts(certificate, theorem, own_axioms)
                                 : checked(certificate, theorem, own_axioms);
  if (const auto axiom = windows::axiom_restated_by(theorem))
    return {fmt::format("its claim restates an axiom, {}, so it is assumed and not proved", *axiom),
            ""};
  return {std::nullopt,
          fmt::format("{}The kernel has checked it {}Each step and show is proved for "
                      "every k, in every dimension and for all values of the numbers.{}",
                      printed(theorem.block), strict, resting_on(own_axioms)),
          {std::make_shared<thm::Theorem>(theorem)}};
} catch (const kernel::OutOfReach& failure) {
  return {shortened(failure.reason, 400), ""};
}

}  // namespace optcheck::properties::detail::prover
