#include "properties/prover/certificate.hpp"

#include <fmt/ranges.h>

#include "properties/language/axioms.hpp"
#include "properties/language/print.hpp"
#include "properties/language/self_contained.hpp"
#include "properties/semidefinite/json_part.hpp"

namespace optcheck::properties::detail::prover {

namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t longest_list = 400;
constexpr std::array<std::string_view, 3> span_names{"none", "near", "far"};
constexpr std::array<std::string_view, 2> end_names{"lower", "upper"};

Json pairs_json(const Pairs& pairs) {
  Json json = Json::object();
  for (const auto& [key, value] : pairs) json[key] = value;
  return json;
}

Pairs pairs_in(const JsonPart& part) {
  if (!part.json.is_object() || part.json.size() > longest_list)
    part.reject(fmt::format("an object of at most {} keys", longest_list));
  Pairs pairs;
  for (const auto& [key, value] : part.json.items())
    pairs.emplace_back(key, JsonPart{value, key}.text());
  return pairs;
}

Json derivation_json(const kernel::Derivation& derivation) {
  if (!derivation.cases.empty()) {
    return {{"number", derivation.end.variable},
            {"end", end_names[derivation.end.is_upper ? 1 : 0]},
            {"at", derivation_json(derivation.cases[0])},
            {"elsewhere", derivation_json(derivation.cases[1])}};
  }
  Json squares = Json::array();
  for (const kernel::Square& square : derivation.squares)
    squares.push_back({{"weight", square.weight}, {"of", pairs_json(square.terms)}});
  Json json{{"lines", span_names[static_cast<std::size_t>(derivation.span)]},
            {"weights", pairs_json(derivation.weights)},
            {"squares", squares},
            {"rest", derivation.rest}};
  if (derivation.is_rearranged) json["rearranged"] = true;
  return json;
}

kernel::Derivation derivation_in(const JsonPart& part) {
  if (part.json.contains("number")) {
    return {.end = {part["number"].text(), part["end"].one_of<bool>(end_names)},
            .cases = {derivation_in(part["at"]), derivation_in(part["elsewhere"])}};
  }
  kernel::Derivation derivation{
      .span = part["lines"].one_of<kernel::Span>(span_names),
      .weights = pairs_in(part["weights"]),
      .rest = part["rest"].text(),
      .is_rearranged = part.json.contains("rearranged") && part["rearranged"].truth()};
  for (const JsonPart& square : part["squares"].items(longest_list))
    derivation.squares.push_back({square["weight"].text(), pairs_in(square["of"])});
  return derivation;
}

bool gives_weight_to(const kernel::Derivation& derivation, const std::string& reason) {
  return std::ranges::any_of(derivation.weights,
                             [&](const auto& weight) {
                               return weight.first.starts_with(reason + ':') ||
                                      weight.first.starts_with(reason + ',');
                             }) ||
         std::ranges::any_of(derivation.cases,
                             [&](const auto& part) { return gives_weight_to(part, reason); });
}

}  // namespace

std::vector<std::string> own_axioms_in(const thm::Theorem& theorem, const kernel::Proof& proof) {
  std::vector<std::string> axioms = thm::own_axioms(theorem);
  std::erase_if(axioms, [&](const std::string& reason) {
    return std::ranges::none_of(proof, [&](const kernel::LineProof& line) {
      return std::ranges::any_of(line.derivations, [&](const kernel::Derivation& derivation) {
        return gives_weight_to(derivation, reason);
      });
    });
  });
  return axioms;
}

std::string resting_on(const std::vector<std::string>& axioms) {
  if (axioms.empty()) return "";
  return fmt::format(" It rests on the axiom{} {}.", axioms.size() > 1 ? "s" : "",
                     fmt::join(axioms, "; "));
}

std::string write_certificate(const thm::Theorem& theorem, const kernel::Proof& proof) {
  Json lines = Json::array();
  for (const kernel::LineProof& line : proof) {
    Json derivations = Json::array();
    for (const kernel::Derivation& derivation : line.derivations)
      derivations.push_back(derivation_json(derivation));
    lines.push_back({{"stepped", line.is_stepped}, {"derivations", derivations}});
  }
  return dump({{"format", stated_certificate_format},
               {"claim", printed(theorem.block)},
               {"proof", lines}},
              1) +
         '\n';
}

bool has_derivations(const Json& certificate) { return certificate.contains("proof"); }

kernel::Proof proof_in(const Json& certificate) {
  kernel::Proof proof;
  for (const JsonPart& line :
       JsonPart{certificate, ""}["proof"].items(thm::most_lines_in_a_claim)) {
    proof.push_back({line["stepped"].truth()});
    for (const JsonPart& derivation : line["derivations"].items(longest_list))
      proof.back().derivations.push_back(derivation_in(derivation));
  }
  return proof;
}

Verification verify_derivations(const Json& certificate) {
  const thm::Theorem theorem =
      thm::theorem_in_certificate(JsonPart{certificate, ""}["claim"].text());
  const kernel::Proof proof = proof_in(certificate);
  if (auto flaw = kernel::flaw_in(theorem, proof)) return {std::move(flaw), ""};
  if (const auto axiom = kernel::axiom_restated_by(theorem))
    return {fmt::format("its claim restates an axiom, {}, so it is assumed and not proved", *axiom),
            ""};
  return {std::nullopt,
          printed(theorem.block) +
              "Each step and show is proved for every k, in every dimension and for "
              "all values of the numbers." +
              resting_on(own_axioms_in(theorem, proof)),
          {std::make_shared<thm::Theorem>(theorem)}};
}

}  // namespace optcheck::properties::detail::prover
